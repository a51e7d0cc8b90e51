/**
 * Runs senders and receivers on UDP sockets, and finds each path's MTU and each interface's rate.
 *
 * <p>May use: core.flow, transport, transport.protocol, transport.stream, transport.wire.
 */
package org.merp.transport.udp;
