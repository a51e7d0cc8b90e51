/**
 * The embedded controller's adapter for OpenFlow 1.3 switches.
 *
 * <p>May use: control.device, control.packet, core.*, dataplane.entry, dataplane.openflow, transport.wire.
 */
package org.merp.standalone.openflow;
