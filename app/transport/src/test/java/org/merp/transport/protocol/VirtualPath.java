package org.merp.transport.protocol;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.Status;

/** A sending host and its receivers, joined in virtual time by a faulty path with one drop-tail bottleneck. */
final class VirtualPath implements HostScheduler.Output<Integer> {
    static final long ONE_WAY_NANOS = 50_000;
    static final TransportSettings SETTINGS = TransportSettings.defaults()
            .withLineRateBps(1_000_000_000)
            .withFabricRttNanos(2 * ONE_WAY_NANOS + 12_000)
            .withJitterNanos(0)
            .withMinRtoNanos(2_000_000);

    private static final long GIVE_UP_NANOS = 600_000_000_000L;

    final Map<Integer, Receiver> receivers = new HashMap<>();
    final Map<Integer, BitSet> stored = new HashMap<>();
    final List<Header> sent = new ArrayList<>();
    final List<Integer> ended = new ArrayList<>();

    double loss;
    double duplication;
    double reordering;
    long bottleneckBps = SETTINGS.lineRateBps();
    int bufferPackets = 1000;
    int overflows;
    boolean confirms = true;
    boolean mcp;

    /** Sees each packet in either direction, may rewrite it, and returns whether it passes. */
    Predicate<Header> middlebox = header -> true;

    /** What the path does to the time at which a packet would arrive. */
    LongUnaryOperator delay = nanos -> nanos;

    long nowNanos;

    private final Random random;
    private final HostScheduler<Integer> host = new HostScheduler<>(SETTINGS, this, 0);
    private final Map<Integer, Sender> senders = new HashMap<>();
    private final PriorityQueue<Arrival> arrivals = new PriorityQueue<>(
            Comparator.<Arrival>comparingLong(arrival -> arrival.nanos).thenComparingLong(arrival -> arrival.order));
    private long scheduled;
    private long bottleneckFreeNanos;

    private final class Arrival {
        final long order = scheduled++;
        final long nanos;
        final Header header;

        Arrival(long nanos, Header header) {
            this.nanos = nanos;
            this.header = header;
        }
    }

    VirtualPath(long seed) {
        random = new Random(seed);
    }

    /** Flows are numbered from 0. */
    Sender start(long sizeBytes) {
        return start(sizeBytes, 0);
    }

    Sender start(long sizeBytes, long deadlineNanos) {
        int id = senders.size();
        senders.put(id, new Sender(id, sizeBytes, deadlineNanos, SETTINGS.withMcp(mcp), nowNanos));
        host.add(senders.get(id), id);
        return senders.get(id);
    }

    void runToEnd() {
        runUntil(() -> ended.size() == senders.size());
    }

    void runFor(long nanos) {
        long end = nowNanos + nanos;
        runUntil(() -> nowNanos >= end || ended.size() == senders.size());
    }

    long count(PacketType type) {
        return sent.stream().filter(header -> header.type == type).count();
    }

    /** The first flow's segments that have been sent and have not arrived. */
    int inFlight() {
        return (int) count(PacketType.DATA) - stored.get(0).cardinality();
    }

    /** Hands a packet to the end that it is meant for, now. */
    void deliver(Header header) {
        int id = header.transferId;
        if (header.type.isAnswer()) {
            senders.get(id).receive(header, nowNanos);
            return;
        }
        Receiver receiver = header.type == PacketType.SYN || header.isWhole()
                ? receivers.computeIfAbsent(id, absent -> new Receiver(header))
                : receivers.get(id);
        if (receiver == null) {
            return;
        }
        if (receiver.accept(header)) {
            BitSet segments = stored.computeIfAbsent(id, absent -> new BitSet());
            if (segments.get(header.sequence)) {
                throw new AssertionError("segment " + header.sequence + " was stored twice");
            }
            segments.set(header.sequence);
            if (receiver.isComplete() && confirms) {
                receiver.conclude(Status.OK);
            }
        }
        Header answer = receiver.answer(header);
        if (answer != null) {
            carry(answer, nowNanos);
        }
    }

    /** The full packets that are waiting at the bottleneck. */
    double queuedPackets() {
        return Math.max(0, bottleneckFreeNanos - nowNanos) * (bottleneckBps / 8e9) / 1500;
    }

    @Override
    public void send(Integer flow, Header header) {
        sent.add(header);
        long start = Math.max(nowNanos, bottleneckFreeNanos);
        if ((start - nowNanos) * bottleneckBps / 8e9 > bufferPackets * 1500.0) {
            overflows++;
            return;
        }
        bottleneckFreeNanos = start + (header.dataBytes() + SETTINGS.headerBytes()) * 8_000_000_000L / bottleneckBps;
        carry(header, bottleneckFreeNanos);
    }

    @Override
    public void ended(Integer flow) {
        ended.add(flow);
    }

    private void runUntil(BooleanSupplier done) {
        while (!done.getAsBoolean()) {
            if (host.poll(nowNanos) || done.getAsBoolean()) {
                continue;
            }
            if (!arrivals.isEmpty() && arrivals.peek().nanos <= host.nextNanos()) {
                nowNanos = arrivals.peek().nanos;
                deliver(arrivals.remove().header);
            } else if (host.nextNanos() <= nowNanos || host.nextNanos() > GIVE_UP_NANOS) {
                throw new AssertionError("the host is stuck at " + nowNanos + " ns");
            } else {
                nowNanos = host.nextNanos();
            }
        }
    }

    private void carry(Header header, long leavesNanos) {
        if (!middlebox.test(header) || random.nextDouble() < loss) {
            return;
        }
        do {
            long detour = random.nextDouble() < reordering ? random.nextInt((int) (4 * ONE_WAY_NANOS)) : 0;
            arrivals.add(new Arrival(delay.applyAsLong(leavesNanos + ONE_WAY_NANOS + detour), header));
        } while (random.nextDouble() < duplication);
    }
}
