package org.merp.sim.fluid;

import java.util.ArrayList;
import java.util.List;

/** A link and the flows on it. */
final class FluidLink {
    final long rateBps;
    final List<FluidFlow> flows = new ArrayList<>();

    /** What the allocation in progress has not yet given out. */
    double spareBps;

    /** Its flows that {@link MaxMinFair} has not yet given a rate. */
    int waiting;

    FluidLink(long rateBps) {
        this.rateBps = rateBps;
    }
}
