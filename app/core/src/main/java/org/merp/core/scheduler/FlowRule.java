package org.merp.core.scheduler;

import java.util.OptionalInt;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Priority;
import org.merp.core.flow.Rank;
import org.merp.core.network.Path;

/**
 * What the switches should do with one flow's forward packets. A switch with the fast path uses the path, the rates
 * and the urgency. An OpenFlow switch uses the path, the queue and a meter, and the controller tells the sender the
 * rank and the rates.
 */
public final class FlowRule {
    private final FlowKey key;
    private final Path path;
    private final Rank rank;
    private final long asrBps;
    private final long esrBps;
    private final OptionalInt urgency;
    private final boolean pinned;

    public FlowRule(FlowKey key, Path path, Rank rank, long asrBps, long esrBps) {
        this(key, path, rank, asrBps, esrBps, OptionalInt.empty());
    }

    public FlowRule(FlowKey key, Path path, Rank rank, long asrBps, long esrBps, OptionalInt urgency) {
        this(key, path, rank, asrBps, esrBps, urgency, true);
    }

    FlowRule(FlowKey key, Path path, Rank rank, long asrBps, long esrBps, OptionalInt urgency, boolean pinned) {
        this.pinned = pinned;
        this.key = key;
        this.path = path;
        this.rank = rank;
        this.asrBps = asrBps;
        this.esrBps = esrBps;
        this.urgency = urgency;
    }

    public FlowKey key() {
        return key;
    }

    public Path path() {
        return path;
    }

    /** Whether the switches are to hold the flow to {@link #path}. If not, that is a guess, and its sender chooses. */
    public boolean pinsPath() {
        return pinned;
    }

    /** First wherever the order is left to the fast path. */
    public Rank rank() {
        return rank;
    }

    /** The most that the header's {@code asr} may be. At or below Θ it postpones the flow. */
    public long asrBps() {
        return asrBps;
    }

    /** The most that the header's {@code esr} may be. It paces the flow's urgency, and zero gives the flow up. */
    public long esrBps() {
        return esrBps;
    }

    /** What a first switch with the fast path writes over the sender's urgency, if anything. */
    public OptionalInt urgency() {
        return urgency;
    }

    /** The queue for the flow's data on a switch without the fast path. High is kept for short flows. */
    public Priority queue() {
        return rank == Rank.FIRST ? Priority.MIDDLE : Priority.LOW;
    }

    /** The rate to police the flow at. A postponed flow may fill idle links, so this is not its {@code asr}. */
    public long meterBps() {
        return path.rateBps();
    }

    @Override
    public String toString() {
        return key + " via " + path + " " + rank + " asr=" + asrBps + " esr=" + esrBps;
    }
}
