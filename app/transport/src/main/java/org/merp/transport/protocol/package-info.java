/**
 * The sender and the receiver, and how a host shares its link among them. They do no I/O and read no clock.
 *
 * <p>May use: core.*, transport.congestion, transport.wire.
 */
package org.merp.transport.protocol;
