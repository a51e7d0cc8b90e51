package org.merp.testbed;

import com.google.common.io.Closer;
import com.google.common.net.InetAddresses;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.util.Optional;
import org.merp.testbed.sandbox.Sandbox;
import org.merp.testbed.sandbox.SandboxPlan;
import org.merp.testbed.sandbox.SandboxSockets;
import org.merp.testbed.sandbox.TcpRelay;

/**
 * Passes connections from this machine's loopback to the page and the API of whichever sandbox is running. The ports
 * stay the same from one run to the next.
 */
final class LivePage implements Closeable {
    private final Closer opened = Closer.create();
    private final InetSocketAddress web;
    private final InetSocketAddress api;
    private volatile Optional<SandboxSockets> sandbox = Optional.empty();

    /** @param asked where the page must be. Otherwise each port is the usual one if that is free */
    LivePage(Optional<InetSocketAddress> asked) throws IOException {
        web = relay(asked.isPresent() ? bind(asked.get()) : bindAnywhere(SandboxPlan.WEB_PORT), SandboxPlan.WEB_PORT);
        api = relay(bindAnywhere(SandboxPlan.API_PORT), SandboxPlan.API_PORT);
    }

    /** One line for the user. */
    String directions() {
        return "watch it at http://" + InetAddresses.toUriString(web.getAddress()) + ":" + web.getPort()
                + "/, or in another terminal with 'merp flows"
                + (api.getPort() == SandboxPlan.API_PORT ? "" : " --api " + api.getPort()) + "'";
    }

    /** For one run. */
    Sandbox.Companion companion() {
        return new Sandbox.Companion() {
            @Override
            public void accompany(Process process) {
                try {
                    sandbox = Optional.of(new SandboxSockets(process));
                } catch (IOException ended) {
                    // The sandbox's own failure is the one to report.
                    sandbox = Optional.empty();
                }
            }

            @Override
            public void close() {
                sandbox.ifPresent(SandboxSockets::close);
                sandbox = Optional.empty();
            }
        };
    }

    @Override
    public void close() throws IOException {
        opened.close();
    }

    private InetSocketAddress relay(ServerSocketChannel listener, int port) {
        TcpRelay.Opener inside = () -> sandbox.orElseThrow(() -> new IOException("no network is running"))
                .socket();
        TcpRelay relay = opened.register(new TcpRelay(listener, caller -> true, inside, SandboxSockets.loopback(port)));
        relay.start();
        return relay.address();
    }

    private static ServerSocketChannel bindAnywhere(int usualPort) throws IOException {
        try {
            return bind(SandboxSockets.loopback(usualPort));
        } catch (IOException taken) {
            return bind(SandboxSockets.loopback(0));
        }
    }

    private static ServerSocketChannel bind(InetSocketAddress address) throws IOException {
        ServerSocketChannel listener = ServerSocketChannel.open();
        try {
            return listener.bind(address);
        } catch (IOException failure) {
            listener.close();
            throw new IOException(
                    "--web: cannot listen on port " + address.getPort() + ": " + failure.getMessage(), failure);
        }
    }
}
