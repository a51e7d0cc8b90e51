/**
 * One experiment's settings, from a file or from flags.
 *
 * <p>May use: core.*, experiment, experiment.input, experiment.topology, experiment.workload, text.
 */
package org.merp.experiment.scenario;
