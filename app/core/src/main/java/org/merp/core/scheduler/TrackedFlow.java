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
    private static final int PACKET_BYTES = 1500;

    /** Flows are numbered as they become known, which breaks ties. */
    final long number;

    final FlowKey key;
    final int transferId;
    FlowReport report;
    long reportedNanos;

    /** Null while the flow is unrouted. */
    Path path;

    /** The tables of its path's links. */
    LinkTable[] hops = {};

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

    /** Null if it has none. */
    FlowRule rule;

    /** Whether the plan under way has it among the flows to rank. */
    boolean queued;

    /** Whether it is a first-flow so near its end that it has left its links to the next. */
    boolean startedNext;

    private final long arrivalNanos;
    private final long deadlineNanos;
    private double[] hopEsrBps;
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
        report = latest;
        reportedNanos = nowNanos;
        sizeBytes = (double) latest.sizeBytes();
        remainingBytes = (double) latest.remainingBytes();
        estimatedNanos = nowNanos;
    }

    void advance(long nowNanos) {
        if (rank == Rank.FIRST && path != null) {
            remainingBytes = Math.max(0, remainingBytes - asrBps / 8e9 * (nowNanos - estimatedNanos));
        }
        estimatedNanos = nowNanos;
    }

    void follow(Path route, LinkTable[] tables) {
        path = route;
        startedNext = false;
        hops = tables;
        pathRateBps = route == null ? 0 : route.rateBps();
        roundTripNanos = route == null ? 0 : route.roundTripNanos(PACKET_BYTES, 0);
        hopEsrBps = new double[tables.length];
        Arrays.fill(hopEsrBps, (double) pathRateBps);
    }

    long pathRateBps() {
        return pathRateBps;
    }

    long roundTripNanos() {
        return roundTripNanos;
    }

    void setExpectedRate(LinkTable table, double rateBps) {
        for (int hop = 0; hop < hops.length; hop++) {
            if (hops[hop] == table) {
                hopEsrBps[hop] = rateBps;
                return;
            }
        }
    }

    /** DRC: one expected rate and virtual deadline from those that its links offer. */
    void agreeOnDeadline() {
        plannedBytes = remainingBytes;
        esrBps = (double) pathRateBps;
        for (double offeredBps : hopEsrBps) {
            esrBps = DistributedRateController.expectedRateBps(esrBps, offeredBps);
        }
        virtualDeadlineNanos = DistributedRateController.virtualDeadlineNanos(this, esrBps);
    }

    /** Takes its rank's place on all its links. */
    void hold() {
        holds = true;
        for (LinkTable table : hops) {
            table.holders.add(this);
        }
    }

    void release() {
        if (holds) {
            holds = false;
            for (LinkTable table : hops) {
                table.holders.remove(this);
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
