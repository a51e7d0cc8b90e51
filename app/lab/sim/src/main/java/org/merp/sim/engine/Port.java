package org.merp.sim.engine;

import java.util.function.Consumer;
import org.merp.core.network.Link;

/** The sending end of a store-and-forward link, with its queue. */
public final class Port {
    private final Link link;
    private final int index;
    private final PacketQueue queue;
    private final Clock clock;
    private final PacketCounts counts;
    private final Consumer<Packet> drop;
    private final Event freed = this::freed;

    // Copied from the link, to spare a cache miss for each packet.
    private final long rateBps;
    private final long delayNanos;
    private final boolean skipsQueue;

    // The last packet's size and time, to spare a division.
    private int lastBytes;
    private long lastNanos;

    /** Null if there is none. */
    private Consumer<Packet> watchers;

    private long freeNanos;
    private long queuedBytes;

    // Since the last restart: the most that waited, and the integral over time of what did.
    private long peakBytes;
    private double byteNanos;
    private long countedNanos;

    private boolean awaited;
    private boolean down;
    private Event onIdle;

    Port(Link link, int index, PacketQueue queue, Clock clock, PacketCounts counts) {
        this.link = link;
        this.index = index;
        this.queue = queue;
        this.clock = clock;
        this.counts = counts;
        this.drop = packet -> {
            counts.dropped++;
            queuedBytes -= packet.bytes;
        };
        rateBps = link.rateBps();
        delayNanos = link.delayNanos();
        skipsQueue = queue.canBeSkipped();
    }

    public Link link() {
        return link;
    }

    /** Its place in {@link Fabric#ports}, for schemes that keep state per port. */
    public int index() {
        return index;
    }

    public PacketQueue queue() {
        return queue;
    }

    /** Whether a packet given to the port now would leave at once. */
    public boolean isIdle() {
        return clock.nowNanos() >= freeNanos && queue.packets() == 0;
    }

    /** Fires an event once, when this busy port next falls idle. It replaces any earlier such event. */
    public void whenIdle(Event event) {
        onIdle = event;
        awaitFree();
    }

    /** Shows the watcher each packet as the port starts to send it. */
    public void watch(Consumer<Packet> watcher) {
        watchers = watchers == null ? watcher : watchers.andThen(watcher);
    }

    void offer(Packet packet) {
        if (skipsQueue && !awaited && clock.nowNanos() >= freeNanos) {
            transmit(packet);
            return;
        }
        countWaiting();
        queuedBytes += packet.bytes;
        queue.offer(packet, drop);
        if (!awaited) {
            serve();
        }
        peakBytes = Math.max(peakBytes, queuedBytes);
    }

    void restartOccupancy() {
        countedNanos = clock.nowNanos();
        byteNanos = 0;
        peakBytes = queuedBytes;
    }

    long peakBytes() {
        return peakBytes;
    }

    double byteNanos() {
        countWaiting();
        return byteNanos;
    }

    boolean hasSent() {
        return freeNanos > 0;
    }

    private void countWaiting() {
        if (queuedBytes > 0) {
            byteNanos += (double) queuedBytes * (clock.nowNanos() - countedNanos);
        }
        countedNanos = clock.nowNanos();
    }

    /** From now on the link loses every packet, those already on it too. */
    void fail() {
        down = true;
    }

    void arrive(Packet packet) {
        counts.onLinks--;
        if (down) {
            counts.lostOnFailedLinks++;
        } else if (++packet.hop == packet.route.length) {
            counts.delivered++;
            packet.deliver();
        } else {
            packet.atSwitch(packet.route[packet.hop]);
            packet.route[packet.hop].offer(packet);
        }
    }

    /** A port that has nothing more to do needs no event at the end of a packet, which spares a third of all events. */
    private void serve() {
        if (clock.nowNanos() >= freeNanos && queue.packets() > 0) {
            Packet packet = queue.remove();
            countWaiting();
            queuedBytes -= packet.bytes;
            transmit(packet);
        }
        if (queue.packets() > 0 || onIdle != null) {
            awaitFree();
        }
    }

    private void transmit(Packet packet) {
        if (packet.bytes != lastBytes) {
            lastBytes = packet.bytes;
            // Rounded up, so that no flow beats its time alone.
            lastNanos = (lastBytes * 8_000_000_000L + rateBps - 1) / rateBps;
        }
        freeNanos = clock.nowNanos() + lastNanos;
        counts.onLinks++;
        counts.transmissions++;
        clock.at(freeNanos + delayNanos, packet);
        if (watchers != null) {
            watchers.accept(packet);
        }
    }

    private void awaitFree() {
        if (!awaited) {
            awaited = true;
            clock.at(Math.max(freeNanos, clock.nowNanos()), freed);
        }
    }

    private void freed() {
        awaited = false;
        if (onIdle != null && isIdle()) {
            Event event = onIdle;
            onIdle = null;
            event.fire();
        } else {
            serve();
        }
    }
}
