package org.merp.linuxswitch.server;

import io.grpc.Server;
import io.grpc.ServerCredentials;
import io.grpc.netty.NettyServerBuilder;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.merp.linuxswitch.kernel.LinuxSwitch;

/** Serves {@link P4RuntimeService} on a TCP port. */
public final class P4RuntimeServer implements Closeable {
    /** A controller that has vanished must not stay primary. */
    private static final long KEEP_ALIVE_SECONDS = 10;

    private final Server server;

    private P4RuntimeServer(Server server) {
        this.server = server;
    }

    public static P4RuntimeServer listen(
            InetSocketAddress address, ServerCredentials credentials, List<LinuxSwitch> switches) throws IOException {
        // No call waits for anything but the kernel's maps, so a thread between would only add a delay.
        return new P4RuntimeServer(NettyServerBuilder.forAddress(address, credentials)
                .directExecutor()
                .keepAliveTime(KEEP_ALIVE_SECONDS, TimeUnit.SECONDS)
                .permitKeepAliveTime(1, TimeUnit.SECONDS)
                .permitKeepAliveWithoutCalls(true)
                .addService(new P4RuntimeService(switches))
                .build()
                .start());
    }

    /** With the port that was chosen, if 0 was asked for. */
    public InetSocketAddress address() {
        return (InetSocketAddress) server.getListenSockets().get(0);
    }

    /** Returns once no call is running. */
    @Override
    public void close() {
        try {
            server.shutdownNow().awaitTermination();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
