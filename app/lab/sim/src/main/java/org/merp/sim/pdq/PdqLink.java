package org.merp.sim.pdq;

import org.merp.experiment.workload.Flow;
import org.merp.sim.engine.Clock;
import org.merp.sim.engine.Port;
import org.merp.sim.paced.LinkFlowState;
import org.merp.sim.paced.PacedLink;
import org.merp.sim.paced.Request;

/** PDQ's flow controller and rate controller at one port. */
final class PdqLink extends PacedLink {
    /** Suppressed probing's X: the round trips that each flow ahead is sure to take. */
    private static final double PROBE_RTTS_PER_PLACE = 0.2;

    /** Long enough to cover a burst of SYNs. A flow must get past every link of its path, so longer costs much. */
    private static final double DAMPENING_RTTS = 0.1;

    /** The most that slow probing may add to the time that a flow without a deadline has already taken. */
    private static final double PATIENT_SHARE_OF_AGE = 0.25;

    private static final int RATE_CONTROL_RTTS = 2;

    private final PdqFlowList flows;
    private final UnlistedFlows unlisted = new UnlistedFlows();
    private double capacityBps;
    private long rateControlNanos;
    private long arrangeNanos;
    private long dampenedUntilNanos;

    PdqLink(Port port, Clock clock, PdqDiscipline discipline, int memoryFlows) {
        super(port, clock);
        flows = new PdqFlowList(discipline, memoryFlows, lineBps);
    }

    /**
     * The paper's Algorithm 1: the first phase of acceptance, which promises nothing. In the paper a link ignores a
     * flow that a later link has paused, so that link alone releases it, into links that may be full. Here all judge.
     */
    @Override
    protected void request(Request header) {
        keepTime();
        if (header.isTerm() || header.rateBps == 0) {
            flows.remove(header.flow);
            return;
        }
        int index = flows.update(header, isPausedElsewhere(header), nowNanos());
        double availableBps = index == PdqFlowList.ABSENT ? fairShareBps() : availableBps(index);
        if (availableBps > 0 && isPausedElsewhere(header)) {
            header.rateBps = Math.min(header.rateBps, availableBps);
        } else {
            grant(header, availableBps);
        }
        if (index == PdqFlowList.ABSENT) {
            countUnlisted(header);
        }
    }

    /**
     * The paper's Algorithm 3: the second phase of acceptance, and suppressed probing. The link judges again, since it
     * may have accepted another flow while this header went round.
     */
    @Override
    protected void confirm(Request header) {
        if (isPausedElsewhere(header)) {
            flows.remove(header.flow);
            return;
        }
        if (header.isTerm()) {
            return;
        }
        int index = flows.indexOf(header.flow);
        if (index == PdqFlowList.ABSENT) {
            grant(header, flows.leftoverBps(capacityBps));
            return;
        }
        LinkFlowState entry = flows.get(index);
        if (header.pausedBy == null) {
            grant(header, availableBps(index));
        }
        // Early Start already bounds how many nearly complete flows start together.
        if (entry.rateBps == 0 && header.rateBps > 0 && !flows.isNearlyComplete(entry)) {
            dampenedUntilNanos = nowNanos() + (long) (DAMPENING_RTTS * meanRttNanos());
        }
        entry.rateBps = header.rateBps;
        entry.passing = false;
        suppressProbing(header, index);
    }

    /** The rate controller takes from the capacity what drains the queue by its next turn. */
    private void keepTime() {
        if (nowNanos() >= rateControlNanos) {
            double periodNanos = RATE_CONTROL_RTTS * meanRttNanos();
            capacityBps = Math.max(0, lineBps - queuedBytes() * 8e9 / periodNanos);
            rateControlNanos = nowNanos() + (long) periodNanos;
        }
        if (nowNanos() >= arrangeNanos) {
            flows.arrange(nowNanos());
            arrangeNanos = nowNanos() + (long) meanRttNanos();
        }
    }

    private double availableBps(int index) {
        boolean dampened = flows.get(index).rateBps == 0 && nowNanos() < dampenedUntilNanos;
        return dampened ? 0 : flows.availableBps(index, capacityBps);
    }

    /** The RCP fallback, for a flow outside the list. */
    private double fairShareBps() {
        return flows.leftoverBps(capacityBps) / (unlisted.size(nowNanos()) + 1);
    }

    /**
     * A flow outside the list has no place by which to suppress its probes, yet such flows send nearly all of them. So
     * it counts as being in the middle of those flows.
     */
    private void countUnlisted(Request header) {
        suppressProbing(header, flows.size() + unlisted.size(nowNanos()) / 2.0);
        double silentNanos = Math.min(header.probeRtts * header.rttNanos(), Flow.PACKET_BYTES * 8e9 / header.rateBps);
        unlisted.add(nowNanos() + (long) silentNanos);
    }

    /**
     * Every link that pauses flows adds its probes to the links that those flows share. Under sustained load they
     * would take an eighth of the fabric, so an old flow with no deadline waits up to a round trip for each place.
     */
    private void suppressProbing(Request header, double place) {
        double rtts = PROBE_RTTS_PER_PLACE * place;
        if (header.flow.deadlineNanos == 0) {
            double ageRtts = (double) (nowNanos() - header.flow.startNanos) / header.rttNanos();
            rtts = Math.max(rtts, Math.min(place - 1, PATIENT_SHARE_OF_AGE * ageRtts));
        }
        header.probeRtts = Math.max(header.probeRtts, rtts);
    }

    private void grant(Request header, double availableBps) {
        header.rateBps = availableBps < 1 ? 0 : Math.min(header.rateBps, availableBps);
        header.pausedBy = header.rateBps > 0 ? null : port;
    }

    private boolean isPausedElsewhere(Request header) {
        return header.pausedBy != null && !header.pausedBy.equals(port);
    }
}
