package org.merp.core.rate;

/**
 * A row of a link's flow table, as VDG and MEMR read it. A boundary: the scheduler, the paper's switches and the fluid
 * references each keep their own rows. Sizes are wire bytes.
 */
public interface FlowDemand {
    double sizeBytes();

    double remainingBytes();

    long arrivalNanos();
}
