/**
 * The Java API: an {@code Endpoint} sends flows from a {@code Source}, and receives them into an {@code Inbox}.
 *
 * <p>May use: transport.file, transport.protocol, transport.udp.
 */
package org.merp.transport;
