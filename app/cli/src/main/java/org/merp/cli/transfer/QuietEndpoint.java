package org.merp.cli.transfer;

import java.io.IOException;
import java.util.Optional;
import org.merp.transport.Endpoint;
import org.merp.transport.SharedKey;
import org.merp.transport.protocol.TransportSettings;

/** Opens an endpoint in a process that the command has to itself. */
final class QuietEndpoint {
    private QuietEndpoint() {}

    static Endpoint open(TransportSettings settings, Optional<SharedKey> key) throws IOException {
        prepare();
        return key.isPresent() ? Endpoint.open(settings, key.get()) : Endpoint.open(settings);
    }

    static void prepare() {
        // Without this, Netty looks for a MAC address to name its channels by, and warns on a host that has none.
        System.getProperties().putIfAbsent("io.netty.machineId", "02:00:00:00:00:01");
    }
}
