package org.merp.cli.testbed;

import java.net.InetSocketAddress;
import java.util.Optional;
import org.merp.cli.SocketAddressParser;
import org.merp.experiment.InputException;
import picocli.CommandLine.Option;

/** The {@code --web} option of the testbed. */
final class WebOption {
    @Option(
            names = "--web",
            paramLabel = "[ADDR:]PORT",
            converter = SocketAddressParser.class,
            description = "Where the running network's page is served, on loopback (default: 6655, or any port if"
                    + " that is taken).")
    private InetSocketAddress address;

    Optional<InetSocketAddress> address() {
        if (address != null && !address.getAddress().isLoopbackAddress()) {
            throw new InputException(
                    "--web: the testbed's page has no login, so it is only served on loopback; forward the"
                            + " port with ssh");
        }
        return Optional.ofNullable(address);
    }
}
