/**
 * Reads users' text and CSV files, however they were saved.
 *
 * <p>May use: experiment, text.
 */
package org.merp.experiment.input;
