/**
 * Measures the transport and the proxy beside iperf3, kernel TCP and socat.
 *
 * <p>May use: bench.measure, experiment.result, experiment.workload, text, transport, transport.protocol.
 */
package org.merp.bench.transfer;
