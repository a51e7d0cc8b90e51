package org.merp.sim;

import java.util.List;
import org.merp.experiment.result.Results;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.topology.Topology;
import org.merp.experiment.workload.Flow;
import org.merp.sim.runner.BatchRunner;

/** Shorthand for tests. At the default rate and delay a full packet takes 12 µs to send and 10 µs to travel. */
public final class SimRuns {
    /** The payload of a full packet under the 40-byte header. */
    public static final long SEGMENT = 1460;

    private SimRuns() {}

    public static ScenarioBuilder on(String topology, Flow... flows) {
        ScenarioBuilder builder =
                Scenario.builder().topology(Topology.parse(topology)).headerBytes(40);
        return flows.length == 0 ? builder : builder.flows(List.of(flows));
    }

    public static Results all(ScenarioBuilder scenario, String... schemes) {
        return BatchRunner.run(scenario.schemes(List.of(schemes)).build(), progress -> {});
    }

    public static RunResult run(ScenarioBuilder scenario, String scheme) {
        return all(scenario, scheme).runs().get(0);
    }

    /** The completion time of the flow with this id. */
    public static long fctNanos(RunResult run, String id) {
        return run.flows().stream()
                .filter(flow -> flow.flow().id().equals(id))
                .findFirst()
                .orElseThrow()
                .fctNanos()
                .orElseThrow();
    }
}
