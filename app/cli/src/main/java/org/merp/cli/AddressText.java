package org.merp.cli;

import com.google.common.net.InetAddresses;
import java.net.InetSocketAddress;

/** Writes a socket address as every command reads it: {@code 10.0.0.2:7000} or {@code [::1]:7000}. */
public final class AddressText {
    private AddressText() {}

    public static String of(InetSocketAddress address) {
        return InetAddresses.toUriString(address.getAddress()) + ":" + address.getPort();
    }
}
