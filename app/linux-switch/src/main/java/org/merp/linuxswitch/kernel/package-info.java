/**
 * Loads the eBPF program with libbpf, attaches it to interfaces, and sets up their queues. Start at
 * {@code LinuxSwitch}.
 *
 * <p>May use: core.flow, linux, pipeconf.
 */
package org.merp.linuxswitch.kernel;
