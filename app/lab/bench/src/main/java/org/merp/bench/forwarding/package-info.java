/**
 * Measures the kernel's switch beside a minimal eBPF forwarder and BMv2.
 *
 * <p>May use: bench.measure, core.*, experiment.workload, linux, linuxswitch.kernel, linuxswitch.server, pipeconf,
 * text, transport.pipeline, transport.wire.
 */
package org.merp.bench.forwarding;
