package org.merp.transport.protocol;

import org.merp.transport.wire.Header;

/** The window of a flow that no switch or controller schedules, and so must find its own rate. */
interface UnscheduledWindow {
    /** The packets that may be in flight, on a path that {@code fullPackets} would fill. */
    int packets(int fullPackets);

    /** Takes an answer that was the first to cover so many segments, to a packet that left at {@code sentNanos}. */
    void answered(Header answer, int covered, int fullPackets, long sentNanos, long nowNanos);

    void lost(long sentNanos, long nowNanos);

    void timedOut(long sentNanos, long nowNanos);

    /** A packet taken for lost was only late. */
    default void forgive() {}

    /** Whether the flow has fallen too far behind its deadline to go on. */
    default boolean isHopeless(long nowNanos) {
        return false;
    }
}
