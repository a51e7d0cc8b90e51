/**
 * The options that all experiments share, with {@code merp report} and {@code merp workload}.
 *
 * <p>May use: experiment.*, text.
 */
package org.merp.cli.experiment;
