package org.merp.sim.engine;

/** One packet-level scheme at work in one run. */
public interface Protocol {
    /** The fabric that it built, with its own queues. */
    Fabric fabric();

    /** A flow begins now. The protocol calls {@link Run#complete} when the receiver has its last byte. */
    void start(SimFlow flow);
}
