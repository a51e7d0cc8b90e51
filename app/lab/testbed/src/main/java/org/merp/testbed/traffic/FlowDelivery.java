package org.merp.testbed.traffic;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/**
 * One flow under way. It checks every byte that arrives, whichever transport carries it. Times are
 * {@link System#nanoTime}'s. Thread-safe.
 */
public final class FlowDelivery {
    private final int number;
    private final FlowAssignment order;
    private final long traceStartNanos;
    private volatile long startNanos;
    private volatile LongConsumer onEnd = nanos -> {};
    private final FlowPayload payload;
    private final RangeSet<Long> missing = TreeRangeSet.create();

    private OptionalLong completionNanos = OptionalLong.empty();
    private Optional<String> failure = Optional.empty();
    private long arrivedBytes;
    private LongSupplier acknowledgedBytes = () -> 0;
    private int sourcePort;
    private boolean senderClosed;
    private boolean givenUp;
    private Optional<String> receiverAborted = Optional.empty();

    /** @param number unique among the flows of one transport */
    public FlowDelivery(int number, FlowAssignment order, long traceStartNanos) {
        this.number = number;
        this.order = order;
        this.traceStartNanos = traceStartNanos;
        startNanos = traceStartNanos + order.startNanos();
        payload = new FlowPayload(number);
        missing.add(Range.closedOpen(0L, order.sizeBytes()));
    }

    /** Puts its start off. The time counts from the start of the trace. */
    public void startAt(long traceNanos) {
        startNanos = traceStartNanos + traceNanos;
    }

    /** When it starts, counted from the start of the trace. */
    public long traceNanos() {
        return startNanos - traceStartNanos;
    }

    /** Tells the listener once, in the trace's time, when the last byte has come or the flow has failed or stopped. */
    public void whenEnded(LongConsumer listener) {
        onEnd = listener;
    }

    public FlowAssignment order() {
        return order;
    }

    /** When it is due to start. */
    public long startNanos() {
        return startNanos;
    }

    /** From when it was due to start until its last byte arrived. Empty unless all arrived and nothing failed. */
    public synchronized OptionalLong completionNanos() {
        return failure.isPresent() ? OptionalLong.empty() : completionNanos;
    }

    public synchronized Optional<String> failure() {
        return failure;
    }

    public synchronized boolean hasEnded() {
        return failure.isPresent() || givenUp || (senderClosed && completionNanos.isPresent());
    }

    /** For its deadline, which is no failure. Its last byte may have arrived all the same. */
    public synchronized boolean isGivenUp() {
        return givenUp && failure.isEmpty();
    }

    public synchronized long arrivedBytes() {
        return arrivedBytes;
    }

    /**
     * The bytes that are known to have crossed the network. A transport may hold many before it hands them on, so its
     * sender's acknowledgements count too.
     */
    public synchronized long progressBytes() {
        return Math.max(arrivedBytes, acknowledgedBytes.getAsLong());
    }

    /** 0 until the receiver has heard from the sender. */
    public synchronized int sourcePort() {
        return sourcePort;
    }

    /** Keeps the first reason. */
    public synchronized void fail(String reason) {
        failure = failure.or(() -> Optional.of(reason));
        ended(System.nanoTime());
    }

    int number() {
        return number;
    }

    FlowPayload payload() {
        return payload;
    }

    /** @param acknowledged how many bytes the sender knows to have arrived; it must not block */
    synchronized void sending(LongSupplier acknowledged) {
        acknowledgedBytes = acknowledged;
    }

    synchronized void accepted(int fromPort) {
        sourcePort = fromPort;
    }

    /** Takes what remains of the buffer, and leaves its position. Bytes may come in any order. */
    synchronized void arrived(long offsetBytes, ByteBuffer bytes) {
        long endBytes = offsetBytes + bytes.remaining();
        if (endBytes > order.sizeBytes()) {
            fail("more bytes arrived than were sent");
        } else if (!payload.matches(offsetBytes, bytes)) {
            fail("bytes " + offsetBytes + " to " + endBytes + " are corrupt");
        }
        arrivedBytes += bytes.remaining();
        missing.remove(Range.closedOpen(offsetBytes, endBytes));
    }

    synchronized void senderClosed() {
        senderClosed = true;
        // Deliveries last the whole run, and must not keep every sender's state.
        acknowledgedBytes = () -> 0;
        receiverAborted.ifPresent(this::fail);
    }

    synchronized void senderGaveUp() {
        givenUp = true;
        ended(System.nanoTime());
        acknowledgedBytes = () -> 0;
    }

    /** The receiver cannot tell a missed deadline from a failure, so the sender's end decides. */
    synchronized void receiverAborted(String reason) {
        receiverAborted = Optional.of(reason);
        if (senderClosed) {
            fail(reason);
        }
    }

    /** The transport says that the whole flow has arrived. */
    synchronized void receiverClosed(long lastByteNanos) {
        completionNanos = OptionalLong.of(lastByteNanos - startNanos);
        ended(lastByteNanos);
        if (!missing.isEmpty()) {
            fail("it ended without byte " + missing.span().lowerEndpoint());
        }
    }

    private void ended(long nanos) {
        onEnd.accept(nanos - traceStartNanos);
        onEnd = again -> {};
    }
}
