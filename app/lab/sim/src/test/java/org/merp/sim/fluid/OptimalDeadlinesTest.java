package org.merp.sim.fluid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.merp.experiment.InputException;
import org.merp.experiment.result.FlowResult;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.scenario.Arrivals;
import org.merp.experiment.scenario.LinkFailure;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.workload.Deadlines;
import org.merp.experiment.workload.Flow;
import org.merp.sim.SimRuns;
import org.merp.sim.runner.BatchRunner;

class OptimalDeadlinesTest {
    @Test
    void meetsAsManyDeadlinesAsTheBestOfAllSubsets() {
        for (int seed = 0; seed < 120; seed++) {
            RunResult run = SimRuns.run(query(1 + seed % 12, seed), "optimal");

            List<Flow> flows = run.flows().stream()
                    .map(FlowResult::flow)
                    .sorted(Comparator.comparingLong(
                            flow -> flow.deadlineNanos().orElseThrow()))
                    .toList();
            assertThat(run.flows().stream().filter(flow -> flow.met().orElseThrow()))
                    .as("seed %d", seed)
                    .hasSize(largestFeasibleSubset(flows));
            assertThat(run.value(Metric.LATE) + run.value(Metric.UNFINISHED)).isZero();
        }
    }

    @Test
    void noPacketSchemeMeetsMore() {
        for (int seed = 0; seed < 5; seed++) {
            List<RunResult> runs = SimRuns.all(query(12, seed), "optimal", "pdq", "peq", "d3", "d3-stateful", "rcp")
                    .runs();

            assertThat(runs)
                    .allMatch(run ->
                            run.value(Metric.DEADLINES_MET) <= runs.get(0).value(Metric.DEADLINES_MET));
        }
    }

    @Test
    void anyOtherTraceIsRefusedWithItsReasonBeforeTheRun() {
        Flow first = new Flow("a", "h1", "h2", 1000, 0);

        assertRefused(SimRuns.on("star:4", first, new Flow("b", "h3", "h2", 1000, 1)), "flow 'b' starts after 'a'");
        assertRefused(SimRuns.on("star:4", first, new Flow("b", "h3", "h4", 1000, 0)), "no link carries both flow 'b'");
        assertRefused(SimRuns.on("star:4", first).failures(List.of(LinkFailure.parse("h4-s1@1ms"))), "fails a link");
    }

    private static void assertRefused(ScenarioBuilder scenario, String reason) {
        assertThatThrownBy(() ->
                        BatchRunner.jobs(scenario.schemes(List.of("optimal")).build()))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("arrive together on one link", reason);
    }

    private static ScenarioBuilder query(int flows, long seed) {
        return SimRuns.on("star:13")
                .workload("uniform:2KB:198KB")
                .arrivals(Arrivals.TOGETHER)
                .destinations(List.of("h1"))
                .count(flows)
                .deadlines(Deadlines.parse("exponential:4ms"))
                .seeds(List.of(seed));
    }

    /** A subset can meet its deadlines if it does so in their order. The path adds one packet's time and two delays. */
    private static int largestFeasibleSubset(List<Flow> byDeadline) {
        int largest = 0;
        for (int subset = 0; subset < 1 << byDeadline.size(); subset++) {
            long nanos = 12_000 + 2 * 10_000;
            boolean feasible = true;
            for (int i = 0; i < byDeadline.size(); i++) {
                if ((subset >> i & 1) == 1) {
                    long sizeBytes = byDeadline.get(i).sizeBytes();
                    nanos += 8 * (sizeBytes + 40 * ((sizeBytes + SimRuns.SEGMENT - 1) / SimRuns.SEGMENT));
                    feasible &= nanos <= byDeadline.get(i).deadlineNanos().orElseThrow();
                }
            }
            largest = feasible ? Math.max(largest, Integer.bitCount(subset)) : largest;
        }
        return largest;
    }
}
