package org.merp.transport.protocol;

import java.util.ArrayDeque;
import java.util.Deque;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.SizeClass;

/** Which segments are unsent, in flight, lost or acknowledged. Its memory follows the window, not the flow. */
final class Scoreboard {
    private enum State {
        IN_FLIGHT,
        LOST,
        ACKNOWLEDGED
    }

    private static final class Segment {
        final int sequence;
        State state;
        long sentNanos;
        SizeClass sizeClass;

        Segment(int sequence) {
            this.sequence = sequence;
        }
    }

    private final int segments;

    /** In order of sending. Acknowledged ones are dropped when they reach the front, here and in {@link #lost}. */
    private final Deque<Segment> flying = new ArrayDeque<>();

    private final Deque<Segment> lost = new ArrayDeque<>();

    /** The segments from {@link #cumulative} up to {@link #unsent}. */
    private Segment[] ring = new Segment[16];

    private int cumulative;
    private int unsent;
    private long limit = Receiver.MAX_WINDOW;

    /** Segments from this one on have yet to come from the application. */
    private int ready;

    private int inFlight;
    private int lostCount;
    private int acknowledged;

    /** By this time, the receiver had acknowledged every segment below {@link #checked}. */
    private long checkedNanos = Long.MIN_VALUE;

    private int checked;

    Scoreboard(int segments) {
        this.segments = segments;
        ready = segments;
    }

    void setReady(int count) {
        ready = count;
    }

    /** The first segment that may have to be sent again. */
    int cumulative() {
        return cumulative;
    }

    boolean hasSentAll() {
        return unsent == segments;
    }

    int inFlight() {
        return inFlight;
    }

    int acknowledged() {
        return acknowledged;
    }

    boolean isComplete() {
        return acknowledged == segments;
    }

    /** The segments that are waiting to be sent or resent, whatever the receiver's window. */
    int waiting() {
        return lostCount + segments - unsent;
    }

    /** Those of them that the receiver's window has room for. */
    int sendable() {
        return isShut() ? 0 : lostCount + (int) Math.max(0, Math.min(ready, limit) - unsent);
    }

    /** Whether the receiver wants no data for now. */
    boolean isShut() {
        return limit <= cumulative;
    }

    /** The first unsent segment, or the last one. A DET names it, so that its answer covers those before. */
    int frontier() {
        return Math.min(unsent, segments - 1);
    }

    /** When the longest-flying segment left. There must be one in flight. */
    long oldestSentNanos() {
        return front(flying).sentNanos;
    }

    /** The size class that the longest-flying segment left with. */
    SizeClass oldestSizeClass() {
        return front(flying).sizeClass;
    }

    /** Puts the next segment in flight, a lost one before a new one, and returns its number. */
    int send(SizeClass sizeClass, long nowNanos) {
        Segment segment;
        if (lostCount > 0) {
            segment = front(lost);
            lost.remove();
            lostCount--;
        } else {
            if (unsent - cumulative == ring.length) {
                grow();
            }
            segment = new Segment(unsent++);
            ring[segment.sequence & (ring.length - 1)] = segment;
        }
        segment.state = State.IN_FLIGHT;
        segment.sentNanos = nowNanos;
        segment.sizeClass = sizeClass;
        flying.add(segment);
        inFlight++;
        return segment.sequence;
    }

    /** Whether an answer shows that a segment was given up as lost and then arrived after all. */
    boolean wasOnlyLate(Header answer, long sentNanos) {
        if (answer.type != PacketType.DATAACK || answer.sequence < cumulative || answer.sequence >= unsent) {
            return false;
        }
        Segment segment = at(answer.sequence);
        return segment.state == State.LOST || (segment.state == State.IN_FLIGHT && segment.sentNanos > sentNanos);
    }

    /**
     * Whether an answer lacks a segment that was acknowledged before its packet left. That is a restarted receiver,
     * which a late copy of the SYN has set waiting for segments that will never be sent again.
     */
    boolean isDisowned(Header answer, long sentNanos, long nowNanos) {
        if (sentNanos <= checkedNanos) {
            return false;
        }
        boolean disowned = answer.cumulative < checked;
        checkedNanos = nowNanos;
        checked = Math.max(checked, cumulative);
        while (checked < unsent && at(checked).state == State.ACKNOWLEDGED) {
            checked++;
        }
        return disowned;
    }

    /** Applies an answer's acknowledgements and window, and returns how many segments it newly covers. */
    int acknowledge(Header answer) {
        int before = acknowledged;
        if (answer.cumulative > unsent) {
            return 0;
        }
        if (answer.type == PacketType.DATAACK) {
            acknowledge(answer.sequence);
        }
        for (int bits = answer.selective; bits != 0; bits &= bits - 1) {
            acknowledge(answer.sequence - 1 - Integer.numberOfTrailingZeros(bits));
        }
        if (answer.cumulative >= cumulative) {
            for (; cumulative < answer.cumulative; cumulative++) {
                acknowledge(cumulative);
            }
            limit = (long) cumulative + Math.min(answer.window, Receiver.MAX_WINDOW);
        }
        return acknowledged - before;
    }

    /** Gives up on the segments in flight that left before a time, and returns how many there were. */
    int loseSentBefore(long nanos) {
        int before = lostCount;
        while (inFlight > 0 && oldestSentNanos() < nanos) {
            loseOldest();
        }
        return lostCount - before;
    }

    /** The same for those that a DET of this class, which left at that time, cannot have overtaken. */
    int loseSweptBy(SizeClass sweeper, long nanos) {
        int before = lostCount;
        while (inFlight > 0 && oldestSentNanos() < nanos && sweeper.compareTo(oldestSizeClass()) <= 0) {
            loseOldest();
        }
        return lostCount - before;
    }

    private void loseOldest() {
        Segment segment = flying.remove();
        segment.state = State.LOST;
        lost.add(segment);
        inFlight--;
        lostCount++;
    }

    private void acknowledge(int sequence) {
        if (sequence < cumulative || sequence >= unsent) {
            return;
        }
        Segment segment = at(sequence);
        inFlight -= segment.state == State.IN_FLIGHT ? 1 : 0;
        lostCount -= segment.state == State.LOST ? 1 : 0;
        acknowledged += segment.state == State.ACKNOWLEDGED ? 0 : 1;
        segment.state = State.ACKNOWLEDGED;
        front(flying);
        front(lost);
    }

    private static Segment front(Deque<Segment> queue) {
        while (!queue.isEmpty() && queue.peek().state == State.ACKNOWLEDGED) {
            queue.remove();
        }
        return queue.peek();
    }

    private Segment at(int sequence) {
        return ring[sequence & (ring.length - 1)];
    }

    private void grow() {
        Segment[] larger = new Segment[2 * ring.length];
        for (int sequence = cumulative; sequence < unsent; sequence++) {
            larger[sequence & (larger.length - 1)] = at(sequence);
        }
        ring = larger;
    }
}
