package org.merp.sim.pdq;

import java.util.ArrayList;
import java.util.List;
import org.merp.sim.engine.SimFlow;
import org.merp.sim.paced.LinkFlowState;
import org.merp.sim.paced.Request;

/** The flows that one link remembers, in sending order. */
final class PdqFlowList {
    static final int ABSENT = -1;

    /** Early Start's K, in round trips. */
    private static final double EARLY_START_RTTS = 2;

    private final List<LinkFlowState> entries = new ArrayList<>();
    private final PdqDiscipline discipline;
    private final int memoryFlows;
    private final long lineBps;

    /** The entries from here on were discarded. */
    private int admitted;

    PdqFlowList(PdqDiscipline discipline, int memoryFlows, long lineBps) {
        this.discipline = discipline;
        this.memoryFlows = memoryFlows;
        this.lineBps = lineBps;
    }

    int size() {
        return entries.size();
    }

    LinkFlowState get(int index) {
        return entries.get(index);
    }

    int indexOf(SimFlow flow) {
        for (int i = 0; i < entries.size(); i++) {
            if (entries.get(i).flow.index == flow.index) {
                return i;
            }
        }
        return ABSENT;
    }

    /**
     * Notes a flow's header and returns its place, or {@link #ABSENT} if it is new and does not earn one.
     *
     * @param passing whether a later link has paused the flow
     */
    int update(Request header, boolean passing, long nowNanos) {
        int index = indexOf(header.flow);
        LinkFlowState entry = index == ABSENT ? new LinkFlowState(header, nowNanos) : entries.get(index);
        entry.update(header, nowNanos);
        entry.passing = passing;
        if (index != ABSENT) {
            return index;
        }
        entries.add(entry);
        arrange(nowNanos);
        return indexOf(header.flow);
    }

    void remove(SimFlow flow) {
        int index = indexOf(flow);
        if (index != ABSENT) {
            remove(index);
        }
    }

    /** Drops silent flows, orders the rest afresh, and forgets the paused ones that are far from their turn. */
    void arrange(long nowNanos) {
        entries.removeIf(entry -> entry.isExpired(nowNanos));
        admitted = discipline.arrange(entries, lineBps, nowNanos);
        int kept = discipline.needsEveryFlow() ? memoryFlows : Math.min(memoryFlows, candidates());
        for (int i = entries.size() - 1; i >= kept; i--) {
            if (i >= memoryFlows || entries.get(i).rateBps == 0) {
                remove(i);
            }
        }
    }

    /**
     * The paper's Algorithm 2: the capacity that the flows before this place leave. By Early Start, up to K round trips
     * of flows that are nearly complete count as gone. Only the first 2κ flows may start, or a link that falls free
     * would go to whichever probe came first.
     */
    double availableBps(int index, double capacityBps) {
        if (index >= admitted || (entries.get(index).rateBps == 0 && index >= candidates())) {
            return 0;
        }
        double earlyRtts = 0;
        double availableBps = capacityBps;
        for (int i = 0; i < index && availableBps > 0; i++) {
            LinkFlowState ahead = entries.get(i);
            if (ahead.rateBps > 0 && isNearlyComplete(ahead) && earlyRtts < EARLY_START_RTTS) {
                earlyRtts += rttsLeft(ahead);
            } else {
                availableBps -= ahead.rateBps;
            }
        }
        return Math.max(0, availableBps);
    }

    /** What is left for flows outside the list, which is nothing unless a lack of memory keeps them out. */
    double leftoverBps(double capacityBps) {
        if (entries.size() < memoryFlows) {
            return 0;
        }
        return Math.max(
                0,
                capacityBps
                        - entries.stream().mapToDouble(entry -> entry.rateBps).sum());
    }

    boolean isNearlyComplete(LinkFlowState entry) {
        return rttsLeft(entry) < EARLY_START_RTTS;
    }

    /** By the least round trip. By the current one, a queue would start more flows early, and so feed itself. */
    private double rttsLeft(LinkFlowState entry) {
        return entry.remainingBytes() * 8e9 / lineBps / entry.leastRttNanos();
    }

    /** Where the paper's 2κ flows end: those sending, and a successor for each. Passing probes take no place. */
    private int candidates() {
        int sending = 0;
        for (LinkFlowState entry : entries) {
            sending += entry.rateBps > 0 ? 1 : 0;
        }
        int end = 2 * Math.max(1, sending);
        for (int i = 0; i < Math.min(end, entries.size()); i++) {
            end += entries.get(i).passing ? 1 : 0;
        }
        return end;
    }

    private void remove(int index) {
        entries.remove(index);
        admitted -= index < admitted ? 1 : 0;
    }
}
