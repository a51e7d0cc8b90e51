/**
 * {@code merp sim} and {@code merp reproduce}.
 *
 * <p>May use: cli.experiment, experiment.*, reproduce, sim.runner, text.
 */
package org.merp.cli.sim;
