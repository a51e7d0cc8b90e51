package org.merp.proxy;

import com.google.common.net.HostAndPort;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.merp.transport.SharedKey;
import org.merp.transport.protocol.TransportSettings;

/**
 * What a proxy is started with.
 *
 * @param peers where it meets its peers; they all have this port
 * @param listen where local programs reach it as an HTTP proxy
 * @param allowed the TCP ports of its own address to which peers may connect
 * @param forwards where each local address leads
 */
public record ProxySettings(
        InetSocketAddress peers,
        Optional<InetSocketAddress> listen,
        Set<Integer> allowed,
        Map<InetSocketAddress, HostAndPort> forwards,
        Optional<SharedKey> key,
        TransportSettings transport) {}
