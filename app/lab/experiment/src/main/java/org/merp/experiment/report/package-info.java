/**
 * Lays out one experiment's results, for the terminal and as a page.
 *
 * <p>May use: experiment.chart, experiment.result, experiment.workload, text.
 */
package org.merp.experiment.report;
