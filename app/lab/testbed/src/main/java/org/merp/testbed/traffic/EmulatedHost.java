package org.merp.testbed.traffic;

import java.net.InetAddress;
import java.util.concurrent.ThreadFactory;

/**
 * A host, as a transport needs it.
 *
 * @param threads makes threads whose sockets are the host's
 */
public record EmulatedHost(String name, InetAddress address, ThreadFactory threads) {}
