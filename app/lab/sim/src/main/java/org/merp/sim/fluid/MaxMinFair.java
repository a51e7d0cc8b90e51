package org.merp.sim.fluid;

import java.util.Collection;
import java.util.List;

/** Progressive filling: the link with the least to give each flow fixes its flows' rates, and so on. */
final class MaxMinFair {
    private static final double UNSET = -1;

    private MaxMinFair() {}

    static void allocate(List<FluidFlow> flows, Collection<FluidLink> links) {
        flows.forEach(flow -> flow.rateBps = UNSET);
        links.forEach(link -> link.waiting = link.flows.size());
        for (FluidLink tightest = tightest(links); tightest != null; tightest = tightest(links)) {
            double shareBps = tightest.spareBps / tightest.waiting;
            for (FluidFlow flow : tightest.flows) {
                if (flow.rateBps == UNSET) {
                    flow.take(shareBps);
                    for (FluidLink link : flow.links) {
                        link.waiting--;
                    }
                }
            }
        }
    }

    /** Null once every flow has its rate. */
    private static FluidLink tightest(Collection<FluidLink> links) {
        FluidLink tightest = null;
        for (FluidLink link : links) {
            if (link.waiting > 0
                    && (tightest == null || link.spareBps / link.waiting < tightest.spareBps / tightest.waiting)) {
                tightest = link;
            }
        }
        return tightest;
    }
}
