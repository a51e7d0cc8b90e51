package org.merp.experiment.scenario;

/** When generated flows start. */
public enum Arrivals {
    /** One after another, at the scenario's load. */
    POISSON,

    /** All at time zero, like the answers to one query. */
    TOGETHER
}
