/**
 * The loop that every controller runs. It learns the topology, takes flows' reports, polices their hosts, has the
 * scheduler plan, and keeps routes and rules in the switches. Start at {@code ControlPlane}.
 *
 * <p>May use: control.device, control.packet, core.*, dataplane.*, inspect.*, pipeconf,
 * transport.protocol, transport.wire.
 */
package org.merp.control.loop;
