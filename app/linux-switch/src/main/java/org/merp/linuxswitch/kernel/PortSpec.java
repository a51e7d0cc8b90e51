package org.merp.linuxswitch.kernel;

import org.merp.linux.NetworkDevice;

/** A port that the user asks for. */
public record PortSpec(int number, NetworkDevice device, LinkQueues queues) {}
