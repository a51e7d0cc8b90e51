package org.merp.cli.transfer;

import com.google.common.net.HostAndPort;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import org.merp.experiment.InputException;
import org.merp.text.UserText;

/** Reads hosts and ports as users write them. */
final class HostPortParser {
    private HostPortParser() {}

    static InetSocketAddress hostAndPort(String text) {
        String malformed = UserText.quote(text) + " is not HOST:PORT, such as 10.0.0.2:7000 or [::1]:7000";
        HostAndPort parts;
        try {
            parts = HostAndPort.fromString(text);
        } catch (IllegalArgumentException invalid) {
            throw new InputException(malformed, invalid);
        }
        if (parts.getPortOrDefault(0) == 0 || parts.getHost().isEmpty()) {
            throw new InputException(malformed);
        }
        return new InetSocketAddress(host(parts.getHost()), parts.getPort());
    }

    static InetAddress host(String text) {
        try {
            return InetAddress.getByName(text);
        } catch (UnknownHostException unknown) {
            throw new InputException("unknown host " + UserText.quote(text), unknown);
        }
    }
}
