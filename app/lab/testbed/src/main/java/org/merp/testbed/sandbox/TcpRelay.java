package org.merp.testbed.sandbox;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Passes the TCP connections that come to one socket on to one address, which may be in another network namespace. */
public final class TcpRelay implements Closeable {
    private static final int BUFFER_BYTES = 65_536;

    /** Opens a socket on the far side. */
    public interface Opener {
        SocketChannel open() throws IOException;
    }

    private final ServerSocketChannel listener;
    private final Predicate<InetAddress> admits;
    private final Opener opener;
    private final InetSocketAddress target;
    private final List<SocketChannel> connections = new ArrayList<>();

    /**
     * Takes over a bound listener. Callers wait in its backlog until {@link #start}.
     *
     * @param admits whose connections to pass on; others are closed unread
     */
    public TcpRelay(
            ServerSocketChannel listener, Predicate<InetAddress> admits, Opener opener, InetSocketAddress target) {
        this.listener = listener;
        this.admits = admits;
        this.opener = opener;
        this.target = target;
    }

    public InetSocketAddress address() {
        return (InetSocketAddress) listener.socket().getLocalSocketAddress();
    }

    public void start() {
        spawn(() -> {
            while (listener.isOpen()) {
                SocketChannel near = keep(listener.accept());
                spawn(() -> join(near));
            }
        });
    }

    @Override
    public synchronized void close() throws IOException {
        listener.close();
        for (SocketChannel connection : connections) {
            connection.close();
        }
    }

    private void join(SocketChannel near) throws IOException {
        try (near) {
            if (admits.test(near.socket().getInetAddress())) {
                try (SocketChannel far = keep(opener.open())) {
                    far.connect(target);
                    spawn(() -> copy(far, near));
                    copy(near, far);
                }
            }
        }
    }

    private synchronized SocketChannel keep(SocketChannel connection) throws IOException {
        connections.removeIf(other -> !other.isOpen());
        connections.add(connection);
        if (!listener.isOpen()) {
            close();
        }
        return connection;
    }

    /** Neither OpenFlow nor gRPC goes on with half a connection, so the end of one direction ends both. */
    private static void copy(SocketChannel from, SocketChannel to) throws IOException {
        try (from;
                to) {
            to.setOption(StandardSocketOptions.TCP_NODELAY, true);
            ByteBuffer buffer = ByteBuffer.allocateDirect(BUFFER_BYTES);
            while (from.read(buffer.clear()) >= 0) {
                buffer.flip();
                while (buffer.hasRemaining()) {
                    to.write(buffer);
                }
            }
        }
    }

    private interface Work {
        void run() throws IOException;
    }

    private static void spawn(Work work) {
        Thread thread = new Thread(
                () -> {
                    try {
                        work.run();
                    } catch (IOException ended) {
                        // Both ends see their connection close, and dial again if they care.
                    }
                },
                "relay");
        thread.setDaemon(true);
        thread.start();
    }
}
