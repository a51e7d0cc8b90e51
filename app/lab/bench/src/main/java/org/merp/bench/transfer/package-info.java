/**
 * Measures {@code merp send} beside iperf3.
 *
 * <p>May use: bench.measure, experiment.result, experiment.workload, text.
 */
package org.merp.bench.transfer;
