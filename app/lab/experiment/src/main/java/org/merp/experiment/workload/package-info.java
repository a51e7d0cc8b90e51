/**
 * Flows: read from trace files, or drawn from a distribution of sizes.
 *
 * <p>May use: core.network, experiment, experiment.input, experiment.topology, text.
 */
package org.merp.experiment.workload;
