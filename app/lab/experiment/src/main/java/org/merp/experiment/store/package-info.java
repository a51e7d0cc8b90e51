/**
 * Writes a results folder, and reads it back.
 *
 * <p>May use: experiment, experiment.chart, experiment.input, experiment.report, experiment.result,
 * experiment.workload, text.
 */
package org.merp.experiment.store;
