package org.merp.sim.runner;

import org.merp.experiment.scenario.Scenario;

/** One scheme on one seed's trace. A scheme that cannot run the scenario is refused here, before any work. */
public record SimulationJob(Scenario scenario, String scheme, long seed) {
    public SimulationJob {
        Schemes.find(scheme, scenario).check().accept(scenario, seed);
    }
}
