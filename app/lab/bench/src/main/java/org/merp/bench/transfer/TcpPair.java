package org.merp.bench.transfer;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;

/** A TCP connection on loopback whose far end has a thread of its own. */
final class TcpPair implements AutoCloseable {
    static final InetSocketAddress ANY_PORT = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

    /** The far end. If it fails, the client finds its connection closed. */
    interface FarEnd {
        void serve(Socket client) throws IOException;
    }

    final Socket client;

    TcpPair(FarEnd far) throws IOException {
        try (ServerSocket server = new ServerSocket(0, 1, ANY_PORT.getAddress())) {
            client = new Socket(server.getInetAddress(), server.getLocalPort());
            client.setTcpNoDelay(true);
            Socket accepted = server.accept();
            new Thread(
                            () -> {
                                try (accepted) {
                                    accepted.setTcpNoDelay(true);
                                    far.serve(accepted);
                                } catch (IOException cut) {
                                    // The client reports it.
                                }
                            },
                            "merp-bench-tcp")
                    .start();
        }
    }

    @Override
    public void close() throws IOException {
        client.close();
    }
}
