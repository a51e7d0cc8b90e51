package org.merp.core.scheduler;

import java.util.Arrays;
import org.merp.core.deadline.DeadlineDemand;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.flow.Rank;
import org.merp.core.flow.Urgency;
import org.merp.core.network.Path;
import org.merp.core.rate.DistributedRateController;

/** The scheduler's row for one flow. Between reports it assumes that a first-flow drains at its path's rate. */
final class TrackedFlow implements DeadlineDemand {
    static final LinkTable[] NO_HOPS = {};
    static final ShardTie[] NO_TIES = {};

    private static final int PACKET_BYTES = 1500;

    /** Flows are numbered as they become known, which breaks ties. */
    final long number;

    final FlowKey key;
    final int transferId;

    // Its latest report. Keeping the object would have the collector copy every one.
    String source;
    String destination;
    long reportedBytes;
    long reportedAgeNanos;
    long reportedNanos;

    // Its neighbours in HeardFlows.
    TrackedFlow heardBefore;
    TrackedFlow heardAfter;

    /** Null while the flow is unrouted. */
    Path path;

    /** The tables of those of its path's links that this shard has. */
    LinkTable[] hops = NO_HOPS;

    ShardTie[] ties = NO_TIES;

    /** Whether another shard is its home. It then gets no rule here, and its path is only this shard's links. */
    boolean guest;

    /** The ranks that {@link #hops} had room for when it was last looked at, as in {@link ShardTie}. */
    int room = ShardTie.BOTH;

    /** The ranks that every other shard has room for. */
    int roomElsewhere = ShardTie.BOTH;
    /** Whether it has reported since the other shards were last told. */
    boolean untold;

    /** When its path may next be reconsidered. */
    long reviewNanos;

    /** How often a review has changed its path. */
    int moves;

    /** Whether its rule sets its path. */
    boolean pinned;

    boolean givenUp;
    boolean demoted;

    // What the latest plan gave the flow.
    Rank rank = Rank.FIRST;
    long asrBps;
    double esrBps;
    long virtualDeadlineNanos;

    /** Its place in the order across links: its virtual deadline, or somewhat sooner. */
    long turnNanos;

    /** What it had left then. Unlike the estimate, this holds still while flows are compared. */
    double plannedBytes;

    /** Whether nothing that its turn depends on has changed since that was worked out. */
    boolean knowsTurn;
    /** Its rule in force, if {@link #ruled}. */
    FlowRule rule;

    boolean ruled;

    /** Whether the plan under way has it among the flows to rank. */
    boolean queued;

    /** Whether it is a first-flow so near its end that it has left its links to the next. */
    boolean startedNext;

    private final long arrivalNanos;
    private final long deadlineNanos;
    private double[] hopEsrBps;
    // The links that last had no room for it, which most likely still have none.
    private LinkTable firstBlocker;
    private LinkTable secondBlocker;
    private long pathRateBps;
    private long roundTripNanos;
    private boolean holds;
    private double sizeBytes;
    private double remainingBytes;
    private long estimatedNanos;

    TrackedFlow(long number, FlowReport report, long nowNanos) {
        this.number = number;
        key = report.key();
        transferId = report.transferId();
        arrivalNanos = nowNanos - report.ageNanos();
        deadlineNanos = report.deadlineNanos() == 0 ? NO_DEADLINE : arrivalNanos + report.deadlineNanos();
        update(report, nowNanos);
    }

    void update(FlowReport latest, long nowNanos) {
        source = latest.source();
        destination = latest.destination();
        reportedBytes = latest.remainingBytes();
        reportedAgeNanos = latest.ageNanos();
        knowsTurn &= sizeBytes == (double) latest.sizeBytes();
        reportedNanos = nowNanos;
        sizeBytes = (double) latest.sizeBytes();
        remainingBytes = (double) latest.remainingBytes();
        estimatedNanos = nowNanos;
    }

    FlowReport report() {
        return new FlowReport(
                        key,
                        transferId,
                        source,
                        destination,
                        Math.max(reportedBytes, (long) sizeBytes),
                        reportedBytes,
                        reportedAgeNanos)
                .withDeadlineNanos(allowedNanos());
    }

    /** From its arrival to its deadline, or zero if it has none. */
    long allowedNanos() {
        return hasDeadline() ? deadlineNanos - arrivalNanos : 0;
    }

    void advance(long nowNanos) {
        if (rank == Rank.FIRST && path != null) {
            remainingBytes = Math.max(0, remainingBytes - asrBps / 8e9 * (nowNanos - estimatedNanos));
        }
        estimatedNanos = nowNanos;
    }

    void follow(Path route, LinkTable[] tables) {
        path = route;
        if (!guest) {
            setWholePath(
                    route == null ? 0 : route.rateBps(), route == null ? 0 : route.roundTripNanos(PACKET_BYTES, 0));
        }
        startedNext = false;
        knowsTurn = false;
        firstBlocker = null;
        secondBlocker = null;
        hops = tables;
        hopEsrBps = new double[tables.length];
        Arrays.fill(hopEsrBps, (double) pathRateBps);
    }

    void setWholePath(long rateBps, long rttNanos) {
        pathRateBps = rateBps;
        roundTripNanos = rttNanos;
    }

    long pathRateBps() {
        return pathRateBps;
    }

    long roundTripNanos() {
        return roundTripNanos;
    }

    void setExpectedRate(LinkTable table, double rateBps) {
        // With no branch to guess wrongly, the cache misses of a table's flows overlap.
        int found = 0;
        for (int hop = 0; hop < hops.length; hop++) {
            found |= hops[hop] == table ? hop : 0;
        }
        hopEsrBps[found] = rateBps;
        knowsTurn = false;
    }

    /** DRC: one expected rate and virtual deadline from those that its links offer. */
    void agreeOnDeadline() {
        plannedBytes = remainingBytes;
        esrBps = offeredBps();
        for (ShardTie tie : ties) {
            esrBps = DistributedRateController.expectedRateBps(esrBps, tie.heard.esrBps);
        }
        virtualDeadlineNanos = DistributedRateController.virtualDeadlineNanos(this, esrBps);
    }

    /** The least expected rate that this shard's links offer. */
    double offeredBps() {
        double leastBps = (double) pathRateBps;
        for (double hopBps : hopEsrBps) {
            leastBps = DistributedRateController.expectedRateBps(leastBps, hopBps);
        }
        return leastBps;
    }

    /** DRC over the target ratios of this shard's links. */
    double targetBps() {
        double leastBps = Double.POSITIVE_INFINITY;
        for (LinkTable table : hops) {
            leastBps = DistributedRateController.expectedRateBps(leastBps, table.targetBps);
        }
        return leastBps;
    }

    void tie(ShardTie[] others) {
        ties = others;
        roomElsewhere = roomBeside(null);
        knowsTurn = false;
    }

    void hear(ShardTie tie, ShardTie.Word word) {
        knowsTurn &= word.esrBps == tie.heard.esrBps && word.turnNanos == tie.heard.turnNanos;
        tie.heard = word;
        roomElsewhere = roomBeside(null);
    }

    /** Whether a holder with an earlier turn fills one of its links. */
    boolean isKeptFromFirst() {
        if (firstBlocker != null && firstBlocker.hasFirstBefore(turnNanos)) {
            return true;
        }
        for (LinkTable table : hops) {
            if (table.hasFirstBefore(turnNanos)) {
                firstBlocker = table;
                return true;
            }
        }
        return false;
    }

    /** Whether any second-flow fills one of its links. */
    boolean isKeptFromSecond() {
        if (secondBlocker != null && secondBlocker.hasSecond()) {
            return true;
        }
        for (LinkTable table : hops) {
            if (table.hasSecond()) {
                secondBlocker = table;
                return true;
            }
        }
        return false;
    }

    /** The ranks that every other shard has room for, but for one that may be left out. */
    int roomBeside(ShardTie except) {
        int ranks = ShardTie.BOTH;
        for (ShardTie tie : ties) {
            ranks &= tie == except ? ranks : tie.heard.room;
        }
        return ranks;
    }

    /** The most flows on one link of its path. */
    int rivals() {
        int most = 0;
        for (LinkTable table : hops) {
            most = Math.max(most, table.flows.size());
        }
        for (int i = 0; i < ties.length && !guest; i++) {
            most = Math.max(most, ties[i].heard.rivals);
        }
        return most;
    }

    /** Takes its rank's place on all its links. */
    void hold() {
        holds = true;
        for (LinkTable table : hops) {
            table.hold(this);
        }
    }

    void release() {
        if (holds) {
            holds = false;
            for (LinkTable table : hops) {
                table.release(this);
            }
        }
    }

    /** Whether a plan has made it a first-flow. */
    boolean isRunning() {
        return rank == Rank.FIRST && asrBps > 0;
    }

    /** Whether it goes behind all other flows, whatever the policy. */
    boolean isSidelined() {
        return givenUp || demoted;
    }

    boolean goesByVdg(SchedulerSettings settings) {
        return !isSidelined() && settings.flowPolicy().placesByVdg(this, settings);
    }

    /** What a sender with this fairness would give as the flow's weight. */
    double weightBytes(double fairness) {
        double ratio = ((estimatedNanos - arrivalNanos) * (pathRateBps / 8e9) + remainingBytes) / sizeBytes;
        return Urgency.weightBytes(remainingBytes, ratio, fairness);
    }

    @Override
    public double sizeBytes() {
        return sizeBytes;
    }

    @Override
    public double remainingBytes() {
        return remainingBytes;
    }

    @Override
    public long arrivalNanos() {
        return arrivalNanos;
    }

    @Override
    public long deadlineNanos() {
        return deadlineNanos;
    }
}
