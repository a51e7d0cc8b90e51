package org.merp.transport.protocol;

import java.util.ArrayList;
import java.util.List;
import org.merp.transport.wire.Header;

/**
 * Shares one host's link among its senders: control packets first, then the most urgent flow's data, at no more than
 * the line rate. Call {@link #poll} until it returns false, and again after any answer or at {@link #nextNanos}. Not
 * thread-safe.
 *
 * @param <T> what the caller keeps with each sender
 */
public final class HostScheduler<T> {
    /** Where packets and endings go. */
    public interface Output<T> {
        void send(T flow, Header header);

        /** The flow's sender is done, confirmed or failed, and has been removed. */
        void ended(T flow);
    }

    /** A sender with its due times, which are worked out again only once something has happened to it. */
    private static final class Entry<T> {
        final Sender sender;
        final T flow;
        long controlNanos;
        long dataNanos;
        private int answers;
        private boolean touched = true;

        Entry(Sender sender, T flow) {
            this.sender = sender;
            this.flow = flow;
        }

        /** The sender, for a call that may move its due times. */
        Sender touch() {
            touched = true;
            return sender;
        }

        void refresh() {
            if (touched || answers != sender.answers()) {
                touched = false;
                answers = sender.answers();
                controlNanos = sender.controlNanos();
                dataNanos = sender.dataNanos();
            }
        }
    }

    private final List<Entry<T>> entries = new ArrayList<>();
    private final TransportSettings settings;
    private final Output<T> output;
    private final Pacer link;

    /** A flow paced at αC is due just after the link is. The link waits, or a less urgent flow would take turns. */
    private final long lookAheadNanos;

    /** No data leaves before this, because the link or the most urgent flow is not due yet. */
    private long waitNanos = Long.MIN_VALUE;

    public HostScheduler(TransportSettings settings, Output<T> output, long nowNanos) {
        this.settings = settings;
        this.output = output;
        this.link = new Pacer(settings.jitterNanos(), nowNanos);
        lookAheadNanos = settings.packetBytes() * 4_000_000_000L / settings.lineRateBps();
    }

    public void add(Sender sender, T flow) {
        entries.add(new Entry<>(sender, flow));
    }

    /** Drops a sender that the caller has given up on. {@link Output#ended} is not called. */
    public void remove(Sender sender) {
        entries.removeIf(entry -> entry.sender == sender);
    }

    /** Runs due timers and sends at most one packet. Returns whether it sent one. */
    public boolean poll(long nowNanos) {
        return poll(nowNanos, nowNanos);
    }

    /**
     * The same for a caller that may have answers waiting. No flow fails for a silence that it has not checked.
     *
     * @param readNanos every answer that had come by then has been handed to its sender
     */
    public boolean poll(long nowNanos, long readNanos) {
        long horizonNanos = Math.max(nowNanos, link.nextNanos()) + lookAheadNanos;
        Entry<T> best = null;
        double bestBytes = Double.NaN;
        for (int i = 0; i < entries.size(); i++) {
            Entry<T> entry = entries.get(i);
            entry.refresh();
            if (entry.controlNanos <= nowNanos) {
                Header control = entry.touch().pollControl(nowNanos, readNanos);
                if (control != null) {
                    return send(entry, control, nowNanos);
                }
                entry.refresh();
            }
            if (entry.sender.isDone()) {
                entries.remove(i--);
                output.ended(entry.flow);
            } else if (entry.dataNanos <= horizonNanos && best == null) {
                best = entry;
            } else if (entry.dataNanos <= horizonNanos) {
                // A flow with no rival is not weighed.
                bestBytes = Double.isNaN(bestBytes) ? best.touch().weightBytes(nowNanos) : bestBytes;
                double bytes = entry.touch().weightBytes(nowNanos);
                if (bytes < bestBytes) {
                    best = entry;
                    bestBytes = bytes;
                }
            }
        }
        if (best == null) {
            waitNanos = Long.MIN_VALUE;
            return false;
        }
        waitNanos = Math.max(best.dataNanos, link.nextNanos());
        return waitNanos <= nowNanos && send(best, best.touch().pollData(nowNanos), nowNanos);
    }

    /** After {@link #poll} returned false: when to call it next; {@link Long#MAX_VALUE} if there are no senders. */
    public long nextNanos() {
        long next = Long.MAX_VALUE;
        for (Entry<T> entry : entries) {
            entry.refresh();
            next = Math.min(next, Math.min(entry.controlNanos, Math.max(entry.dataNanos, waitNanos)));
        }
        return next;
    }

    private boolean send(Entry<T> entry, Header header, long nowNanos) {
        link.sent(header.dataBytes() + settings.headerBytes(), settings.lineRateBps(), nowNanos);
        output.send(entry.flow, header);
        return true;
    }
}
