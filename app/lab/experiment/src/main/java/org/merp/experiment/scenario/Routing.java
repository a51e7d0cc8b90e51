package org.merp.experiment.scenario;

/** How flows get their paths. */
public enum Routing {
    MEMR,
    ECMP,
    CONGA,
    SPRAY
}
