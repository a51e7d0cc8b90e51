package org.merp.standalone.p4runtime;

import java.net.InetSocketAddress;
import java.util.List;
import org.merp.control.device.SwitchPort;

/** A switch to connect to. P4Runtime tells neither a switch's name nor its ports, so the user does. */
public record P4Target(String name, InetSocketAddress address, long deviceId, List<SwitchPort> ports) {}
