/**
 * An HTTP proxy that carries its programs' traffic to its peers as MERP's streams.
 *
 * <p>May use: experiment, text, transport, transport.protocol, transport.stream, transport.udp, transport.wire.
 */
package org.merp.proxy;
