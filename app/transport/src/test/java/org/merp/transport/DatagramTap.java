package org.merp.transport;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;

/** Stands before a receiver, for any number of senders' ports. It keeps what they send, and may alter or lose it. */
final class DatagramTap implements AutoCloseable {
    final List<byte[]> seen = Collections.synchronizedList(new ArrayList<>());

    /** Applied in both directions. Null loses the datagram. */
    volatile UnaryOperator<byte[]> change = UnaryOperator.identity();

    volatile InetSocketAddress receiver;

    private final DatagramSocket front = open();
    private final Map<SocketAddress, DatagramSocket> backs = new ConcurrentHashMap<>();

    DatagramTap(InetSocketAddress first) {
        receiver = first;
        pump(front, (from, bytes) -> {
            seen.add(bytes);
            pass(backs.computeIfAbsent(from, this::backFor), bytes, receiver);
        });
    }

    InetSocketAddress address() {
        return (InetSocketAddress) front.getLocalSocketAddress();
    }

    @Override
    public void close() {
        front.close();
        backs.values().forEach(DatagramSocket::close);
    }

    private DatagramSocket backFor(SocketAddress sender) {
        DatagramSocket back = open();
        pump(back, (from, bytes) -> pass(front, bytes, sender));
        return back;
    }

    private void pass(DatagramSocket from, byte[] bytes, SocketAddress to) {
        byte[] changed = change.apply(bytes.clone());
        try {
            if (changed != null) {
                from.send(new DatagramPacket(changed, changed.length, to));
            }
        } catch (IOException closed) {
            from.close();
        }
    }

    private static void pump(DatagramSocket socket, BiConsumer<SocketAddress, byte[]> reader) {
        new Thread(() -> {
                    try {
                        while (true) {
                            DatagramPacket packet = new DatagramPacket(new byte[2000], 2000);
                            socket.receive(packet);
                            reader.accept(
                                    packet.getSocketAddress(), Arrays.copyOf(packet.getData(), packet.getLength()));
                        }
                    } catch (IOException closed) {
                        socket.close();
                    }
                })
                .start();
    }

    private static DatagramSocket open() {
        try {
            DatagramSocket socket = new DatagramSocket(LoopbackEndpoints.ANY_PORT);
            socket.setReceiveBufferSize(4 << 20);
            return socket;
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    /** How many ports have sent to it. */
    int senders() {
        return backs.size();
    }
}
