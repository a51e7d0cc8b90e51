package org.merp.transport.udp;

import com.google.common.base.Splitter;
import com.google.common.io.BaseEncoding;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.NetworkInterface;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Lists the host's addresses as they are now. */
final class LocalAddresses {
    /** Java's own list is that of the process's network namespace, which need not be the thread's. */
    private static final Path LINUX_IPV6 = Path.of("/proc/thread-self/net/if_inet6");

    private LocalAddresses() {}

    /** The addresses that a wildcard socket receives for, and cannot name as a datagram's destination. */
    static Set<ScopedAddress> unrevealed(boolean ipv6) throws IOException {
        Set<ScopedAddress> addresses = new LinkedHashSet<>();
        boolean ipv4 = !UdpSocket.revealsIpv4Destinations();
        if (ipv6 && !ipv4 && Files.isReadable(LINUX_IPV6)) {
            for (String line : Files.readAllLines(LINUX_IPV6, StandardCharsets.ISO_8859_1)) {
                List<String> fields = Splitter.on(' ').omitEmptyStrings().splitToList(line);
                byte[] octets = BaseEncoding.base16().lowerCase().decode(fields.get(0));
                int interfaceIndex = Integer.parseInt(fields.get(1), 16);
                addresses.add(new ScopedAddress(Inet6Address.getByAddress(null, octets, interfaceIndex)));
            }
        } else if (ipv4 || ipv6) {
            for (NetworkInterface device : Collections.list(NetworkInterface.getNetworkInterfaces())) {
                device.inetAddresses()
                        .filter(address -> address instanceof Inet4Address ? ipv4 : ipv6)
                        .forEach(address -> addresses.add(new ScopedAddress(address)));
            }
        }
        return addresses;
    }
}
