/**
 * {@code merp bench}.
 *
 * <p>May use: bench, bench.measure, cli, experiment, text.
 */
package org.merp.cli.bench;
