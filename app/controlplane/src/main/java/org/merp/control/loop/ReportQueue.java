package org.merp.control.loop;

import java.util.List;
import org.merp.core.scheduler.ReportThreshold;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;

/**
 * The reports that wait for a {@link FlowControl}. While they wait too long, the size threshold rises and shorter flows
 * are shed. A shed flow reports again later, and can join then. It reads no clock, and is safe to share between
 * threads.
 *
 * @param <T> a report as the caller keeps it
 */
public final class ReportQueue<T> {
    /** With no report admitted for this long, a higher threshold would relieve nothing. */
    private static final long FLOWING_NANOS = 50_000_000;

    private final ControlCounters counters;
    private final BoundedLane<T> lane;
    private final ReportThreshold threshold;
    private long oldestNanos;
    private long admittedNanos = -FLOWING_NANOS;
    private long smallestKnownBytes = Long.MAX_VALUE;
    private long smallestWaitingBytes = Long.MAX_VALUE;

    public ReportQueue(ControlCounters counters, long nowNanos) {
        this.counters = counters;
        lane = new BoundedLane<>(counters);
        threshold = new ReportThreshold(nowNanos);
    }

    /** Queues a report that came in by this port, unless it is shed or there is no room. */
    public synchronized void offer(T report, Header header, Object port, long nowNanos) {
        if (header.sizeBytes < (header.type == PacketType.FIN ? finThresholdBytes() : thresholdBytes())) {
            counters.count(ControlCounter.SHED_REPORTS);
            return;
        }
        if (header.type != PacketType.FIN) {
            // A controller that is far behind takes its batches too rarely to raise the threshold in time.
            if (lane.size() > 0 && nowNanos - oldestNanos > FLOWING_NANOS) {
                threshold.observe(nowNanos - oldestNanos, nowNanos);
            }
            admittedNanos = nowNanos;
            smallestWaitingBytes = Math.min(smallestWaitingBytes, header.sizeBytes);
        }
        oldestNanos = lane.size() == 0 ? nowNanos : oldestNanos;
        lane.offer(report, port);
    }

    /**
     * Removes and returns everything, in order of arrival.
     *
     * @param lagNanos how far behind the slowest connection is
     * @param smallestKnown {@link FlowControl#smallestKnownBytes}
     */
    public synchronized List<T> take(long nowNanos, long lagNanos, long smallestKnown) {
        long waitNanos = lane.size() == 0 ? 0 : nowNanos - oldestNanos;
        // The flows in this batch are about to get rows.
        smallestKnownBytes = Math.min(smallestKnown, smallestWaitingBytes);
        smallestWaitingBytes = Long.MAX_VALUE;
        threshold.observe(waitNanos + (nowNanos - admittedNanos < FLOWING_NANOS ? lagNanos : 0), nowNanos);
        return lane.take();
    }

    public synchronized int size() {
        return lane.size();
    }

    /** The size below which a flow's SYN and DETs are not wanted. */
    public synchronized long thresholdBytes() {
        return threshold.bytes();
    }

    /**
     * The same for FINs. It spares the flows that have rows, since one whose end went unheard would keep its
     * place, and count as having missed its deadline.
     */
    public synchronized long finThresholdBytes() {
        return Math.min(threshold.bytes(), Math.min(smallestKnownBytes, smallestWaitingBytes));
    }
}
