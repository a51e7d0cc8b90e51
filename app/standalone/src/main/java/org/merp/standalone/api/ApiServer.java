package org.merp.standalone.api;

import com.google.common.base.Throwables;
import io.grpc.InsecureServerCredentials;
import io.grpc.Server;
import io.grpc.netty.NettyServerBuilder;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;

/** Serves the gRPC API of {@code proto/merp/v1}, in plain text. */
public final class ApiServer implements AutoCloseable {
    private final ScheduledExecutorService thread;
    private final Server server;

    private ApiServer(ScheduledExecutorService thread, Server server) {
        this.thread = thread;
        this.server = server;
    }

    public static ApiServer listen(InetSocketAddress address, LoopQueryTarget controller, ApiAccess access)
            throws IOException {
        access.checkListeningOn(address);
        ScheduledExecutorService thread =
                Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("merp-api", true));
        Server server = NettyServerBuilder.forAddress(address, InsecureServerCredentials.create())
                .executor(thread)
                .intercept(access)
                .addService(new ControllerService(controller, thread))
                .build();
        try {
            return new ApiServer(thread, server.start());
        } catch (IOException failure) {
            thread.shutdown();
            throw new IOException(Throwables.getRootCause(failure).getMessage(), failure);
        }
    }

    /** With the port that was chosen, if 0 was asked for. */
    public InetSocketAddress address() {
        return (InetSocketAddress) server.getListenSockets().get(0);
    }

    @Override
    public void close() {
        try {
            server.shutdownNow().awaitTermination();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
        thread.shutdown();
    }
}
