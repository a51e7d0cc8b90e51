/**
 * Streams and requests between two endpoints, carried as flows and sealed with a shared key.
 *
 * <p>May use: transport, transport.protocol, transport.wire.
 */
package org.merp.transport.stream;
