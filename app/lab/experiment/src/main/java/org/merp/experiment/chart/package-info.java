/**
 * Draws charts and tables into a self-contained HTML page.
 *
 * <p>May use: experiment.input, experiment.result, text.
 */
package org.merp.experiment.chart;
