package org.merp.cli.controller;

import java.net.InetSocketAddress;
import org.merp.cli.SocketAddressParser;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a command reaches the embedded controller. */
final class ApiOptions {
    @Option(
            names = "--api",
            paramLabel = "[ADDR:]PORT",
            defaultValue = SocketAddressParser.DEFAULT_API,
            converter = SocketAddressParser.class,
            description = "The embedded controller's API (default: ${DEFAULT-VALUE}, on loopback).")
    private InetSocketAddress address;

    @Mixin
    private final TokenOption token = new TokenOption();

    ApiClient connect() {
        return new ApiClient(address, token.access());
    }
}
