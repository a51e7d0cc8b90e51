package org.merp.sim.engine;

/** Something that happens at a simulated time. An instance may be scheduled again once it has fired. */
@FunctionalInterface
public interface Event {
    void fire();
}
