package org.merp.transport.udp;

import java.net.Inet6Address;
import java.net.InetAddress;

/** An address as a key. {@link InetAddress#equals} ignores the interface, which a link-local address depends on. */
final class ScopedAddress {
    private final InetAddress address;
    private final int interfaceIndex;

    ScopedAddress(InetAddress address) {
        this.address = address;
        boolean scoped = address instanceof Inet6Address && address.isLinkLocalAddress();
        interfaceIndex = scoped ? ((Inet6Address) address).getScopeId() : 0;
    }

    InetAddress address() {
        return address;
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof ScopedAddress)) {
            return false;
        }
        ScopedAddress that = (ScopedAddress) other;
        return interfaceIndex == that.interfaceIndex && address.equals(that.address);
    }

    @Override
    public int hashCode() {
        return 31 * address.hashCode() + interfaceIndex;
    }
}
