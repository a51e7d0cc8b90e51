/**
 * Runs the parts of {@code merp bench}, and judges their figures.
 *
 * <p>May use: bench.control, bench.forwarding, bench.measure, bench.sim, bench.transfer, experiment, text.
 */
package org.merp.bench;
