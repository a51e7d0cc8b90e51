/**
 * How flows fared, and the statistics of runs and seeds.
 *
 * <p>May use: core.*, experiment.scenario, experiment.topology, experiment.workload, text.
 */
package org.merp.experiment.result;
