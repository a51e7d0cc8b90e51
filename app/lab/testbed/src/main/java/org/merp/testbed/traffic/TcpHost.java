package org.merp.testbed.traffic;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadFactory;

/** One host's TCP connections, on one thread that never blocks on any of them. */
final class TcpHost {
    private static final int BACKLOG = 4096;
    private static final int CHUNK_BYTES = 65_536;

    private final InetAddress address;
    private final Map<SocketAddress, FlowDelivery> connecting;
    private final Queue<Runnable> starts = new ConcurrentLinkedQueue<>();
    private final ByteBuffer chunk = ByteBuffer.allocateDirect(CHUNK_BYTES);
    private final Selector selector;

    /** @param connecting shared by all hosts, so that a receiver can tell a flow by its sender's address */
    TcpHost(InetAddress address, Map<SocketAddress, FlowDelivery> connecting) {
        this.address = address;
        this.connecting = connecting;
        try {
            selector = Selector.open();
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    /** Returns where the host listens, once it does. */
    InetSocketAddress start(ThreadFactory threads) {
        CompletableFuture<InetSocketAddress> listening = new CompletableFuture<>();
        threads.newThread(() -> serve(listening)).start();
        return listening.join();
    }

    void send(FlowDelivery delivery, InetSocketAddress receiver) {
        starts.add(() -> connect(delivery, receiver));
        selector.wakeup();
    }

    private void serve(CompletableFuture<InetSocketAddress> listening) {
        try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.INET)) {
            server.bind(new InetSocketAddress(address, 0), BACKLOG).configureBlocking(false);
            server.register(selector, SelectionKey.OP_ACCEPT);
            listening.complete((InetSocketAddress) server.getLocalAddress());
            while (true) {
                selector.select();
                for (Runnable start = starts.poll(); start != null; start = starts.poll()) {
                    start.run();
                }
                for (SelectionKey key : selector.selectedKeys()) {
                    if (key.attachment() instanceof Connection connection) {
                        connection.proceed(key);
                    } else {
                        accept(server.accept());
                    }
                }
                selector.selectedKeys().clear();
            }
        } catch (IOException problem) {
            listening.completeExceptionally(problem);
            throw new UncheckedIOException(problem);
        }
    }

    private void connect(FlowDelivery delivery, InetSocketAddress receiver) {
        try {
            SocketChannel channel = SocketChannel.open(StandardProtocolFamily.INET);
            channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
            connecting.put(channel.bind(new InetSocketAddress(address, 0)).getLocalAddress(), delivery);
            int interest = channel.connect(receiver) ? SelectionKey.OP_WRITE : SelectionKey.OP_CONNECT;
            channel.register(selector, interest, new Connection(channel, delivery));
        } catch (IOException problem) {
            delivery.fail(problem.getMessage());
        }
    }

    private void accept(SocketChannel channel) throws IOException {
        if (channel == null) {
            return;
        }
        InetSocketAddress sender = (InetSocketAddress) channel.getRemoteAddress();
        FlowDelivery delivery = connecting.remove(sender);
        delivery.accepted(sender.getPort());
        channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, new Connection(channel, delivery));
    }

    /** Either end of a flow's connection. */
    private final class Connection {
        private final SocketChannel channel;
        private final FlowDelivery delivery;
        private long offsetBytes;
        private long lastByteNanos = System.nanoTime();

        Connection(SocketChannel channel, FlowDelivery delivery) {
            this.channel = channel;
            this.delivery = delivery;
        }

        void proceed(SelectionKey key) throws IOException {
            try {
                if (key.isReadable()) {
                    read();
                } else if (channel.finishConnect()) {
                    key.interestOps(SelectionKey.OP_WRITE);
                    write();
                }
            } catch (IOException problem) {
                delivery.fail(problem.getMessage());
                channel.close();
            }
        }

        private void write() throws IOException {
            long sizeBytes = delivery.order().sizeBytes();
            offsetBytes += channel.write(delivery.payload().at(offsetBytes, sizeBytes - offsetBytes));
            if (offsetBytes == sizeBytes) {
                channel.close();
                delivery.senderClosed();
            }
        }

        private void read() throws IOException {
            if (channel.read(chunk.clear()) < 0) {
                channel.close();
                delivery.receiverClosed(lastByteNanos);
            } else if (chunk.flip().hasRemaining()) {
                lastByteNanos = System.nanoTime();
                delivery.arrived(offsetBytes, chunk);
                offsetBytes += chunk.remaining();
            }
        }
    }
}
