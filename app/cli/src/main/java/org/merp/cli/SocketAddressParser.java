package org.merp.cli;

import com.google.common.net.HostAndPort;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import org.merp.text.UserText;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads {@code [ADDR:]PORT}. Without an address it is the loopback one. */
public final class SocketAddressParser implements ITypeConverter<InetSocketAddress> {
    public static final String DEFAULT_API = "6654";

    @Override
    public InetSocketAddress convert(String text) {
        try {
            HostAndPort parsed = HostAndPort.fromString(text.matches("\\d+") ? ":" + text : text);
            if (parsed.hasPort()) {
                String host = parsed.getHost().isEmpty() ? "127.0.0.1" : parsed.getHost();
                return new InetSocketAddress(InetAddress.getByName(host), parsed.getPort());
            }
        } catch (UnknownHostException unknown) {
            throw new TypeConversionException("no address is known for " + UserText.quote(text));
        } catch (IllegalArgumentException unreadable) {
            throw notAnAddress(text);
        }
        throw notAnAddress(text);
    }

    private static TypeConversionException notAnAddress(String text) {
        return new TypeConversionException(UserText.quote(text) + " is not [ADDR:]PORT, with a port up to 65535");
    }
}
