package org.merp.sim.fluid;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/** How a fluid reference shares the links. */
public enum SharingPolicy {
    /** Shortest remaining size first, with later flows filling the links that earlier ones leave idle. */
    SRPT,

    /** Processor sharing: max-min fair rates. */
    PS,

    /** The order of the paper's virtual deadlines, with later flows filling idle links. */
    VDG;

    private static final Comparator<FluidFlow> SHORTEST_FIRST = Comparator.comparingDouble(FluidFlow::remainingBytes);

    /** Sets every flow's rate. The links are those in use, with all their capacity spare. It may reorder the flows. */
    void allocate(List<FluidFlow> flows, Collection<FluidLink> links, long nowNanos) {
        switch (this) {
            case SRPT -> fillInOrder(flows, SHORTEST_FIRST);
            case PS -> MaxMinFair.allocate(flows, links);
            case VDG ->
                fillInOrder(
                        flows, VirtualDeadlines.order(flows, links, nowNanos).thenComparing(SHORTEST_FIRST));
        }
    }

    private static void fillInOrder(List<FluidFlow> flows, Comparator<FluidFlow> order) {
        flows.sort(order);
        flows.forEach(FluidFlow::takeAllSpare);
    }
}
