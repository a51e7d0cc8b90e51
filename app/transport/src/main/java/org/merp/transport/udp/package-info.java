/**
 * Runs senders and receivers on UDP sockets, and finds each path's MTU.
 *
 * <p>May use: core.flow, transport, transport.protocol, transport.wire.
 */
package org.merp.transport.udp;
