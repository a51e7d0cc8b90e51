package org.merp.transport;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;

/** Stands between one sender and a receiver, and loses, repeats, delays and damages datagrams in both directions. */
final class ImpairingRelay implements AutoCloseable {
    private static final int MOST_OVERTAKERS = 8;
    private static final int IP_AND_UDP_BYTES = 28;

    final AtomicInteger lost = new AtomicInteger();
    final AtomicInteger repeated = new AtomicInteger();
    final AtomicInteger delayed = new AtomicInteger();
    final AtomicInteger damaged = new AtomicInteger();
    final AtomicInteger tooLarge = new AtomicInteger();

    /** The largest IP packet that has come, whether or not it was passed on. */
    final AtomicInteger largestBytes = new AtomicInteger();

    /** Larger IP packets are dropped without a word. */
    volatile int mtuBytes = Integer.MAX_VALUE;

    /** Sees each intact packet that fits, and says whether to drop it. */
    volatile Predicate<Header> drops = packet -> false;

    private final DatagramChannel channel = DatagramChannel.open();
    private final InetSocketAddress receiver;
    private final double chance;
    private final Random random;
    private final List<Held> held = new ArrayList<>();
    private final Thread thread = new Thread(this::run, "relay");
    private SocketAddress sender;

    private static final class Held {
        ByteBuffer bytes;
        SocketAddress to;
        int overtakers;
    }

    /** @param chance of loss, of duplication and of delay, each. Damage is a tenth as likely. */
    ImpairingRelay(InetSocketAddress receiver, double chance, long seed) throws IOException {
        this.receiver = receiver;
        this.chance = chance;
        random = new Random(seed);
        channel.setOption(StandardSocketOptions.SO_RCVBUF, 4 << 20).bind(LoopbackEndpoints.ANY_PORT);
        thread.start();
    }

    InetSocketAddress address() throws IOException {
        return (InetSocketAddress) channel.getLocalAddress();
    }

    @Override
    public void close() throws IOException, InterruptedException {
        channel.close();
        thread.join();
    }

    private void run() {
        ByteBuffer bytes = ByteBuffer.allocateDirect(1 << 16);
        try {
            while (true) {
                SocketAddress from = channel.receive(bytes.clear());
                sender = from.equals(receiver) ? sender : from;
                forward(bytes.flip(), from.equals(receiver) ? sender : receiver);
                releaseOvertaken();
            }
        } catch (ClosedChannelException closed) {
            held.clear();
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    private void forward(ByteBuffer bytes, SocketAddress to) throws IOException {
        int packetBytes = bytes.remaining() + IP_AND_UDP_BYTES;
        largestBytes.accumulateAndGet(packetBytes, Math::max);
        if (packetBytes > mtuBytes) {
            tooLarge.incrementAndGet();
            return;
        }
        if (HeaderCodec.decode(bytes).filter(drops).isPresent() || happens(chance, lost)) {
            return;
        }
        if (happens(chance / 10, damaged)) {
            int last = bytes.limit() - 1;
            bytes.put(last, (byte) ~bytes.get(last));
        }
        if (happens(chance, repeated)) {
            hold(bytes, to);
        }
        if (happens(chance, delayed)) {
            hold(bytes, to);
        } else {
            channel.send(bytes, to);
        }
    }

    private void hold(ByteBuffer bytes, SocketAddress to) {
        Held copy = new Held();
        copy.bytes =
                ByteBuffer.allocate(bytes.remaining()).put(bytes.duplicate()).flip();
        copy.to = to;
        copy.overtakers = 1 + random.nextInt(MOST_OVERTAKERS);
        held.add(copy);
    }

    private void releaseOvertaken() throws IOException {
        for (Iterator<Held> each = held.iterator(); each.hasNext(); ) {
            Held next = each.next();
            if (next.overtakers-- == 0) {
                channel.send(next.bytes, next.to);
                each.remove();
            }
        }
    }

    private boolean happens(double probability, AtomicInteger tally) {
        boolean happens = random.nextDouble() < probability;
        tally.addAndGet(happens ? 1 : 0);
        return happens;
    }
}
