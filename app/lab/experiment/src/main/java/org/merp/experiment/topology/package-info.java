/**
 * The named shapes of network.
 *
 * <p>May use: core.network, experiment, experiment.input, text.
 */
package org.merp.experiment.topology;
