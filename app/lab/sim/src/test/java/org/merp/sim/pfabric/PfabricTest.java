package org.merp.sim.pfabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.sim.SimRuns.SEGMENT;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.Results;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.workload.Flow;
import org.merp.sim.SimRuns;

class PfabricTest {
    @Test
    void loneFlowRunsAtLineRateFromItsFirstPacket() {
        RunResult run = SimRuns.run(SimRuns.on("tree:3x3", new Flow("a", "h1", "h9", 1000 * SEGMENT, 0)), "pfabric");

        assertThat(SimRuns.fctNanos(run, "a")).isEqualTo((1000 + 3) * 12_000 + 4 * 10_000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"h2", "h3"})
    void shortFlowPreemptsALongOneAtItsHostOrAtASwitchAndNothingIsSentTwice(String source) {
        RunResult run = SimRuns.run(
                SimRuns.on(
                        "star:3",
                        new Flow("long", "h2", "h1", 1000 * SEGMENT, 0),
                        new Flow("short", source, "h1", 200 * SEGMENT, 1_000_000)),
                "pfabric");

        assertThat(SimRuns.fctNanos(run, "short")).isLessThan((200 + 5) * 12_000);
        assertThat(SimRuns.fctNanos(run, "long")).isLessThan((1200 + 5) * 12_000);
    }

    @Test
    void incastDropsPacketsYetKeepsTheLinkBusy() {
        Flow[] flows = IntStream.range(0, 30)
                .mapToObj(i -> new Flow("f" + i, "h" + (i + 2), "h1", (100 + i) * SEGMENT, 0))
                .toArray(Flow[]::new);
        long packets = IntStream.range(100, 130).sum();

        RunResult run = SimRuns.run(SimRuns.on("star:31", flows), "pfabric");

        assertThat(run.counters().get("packets_dropped")).isPositive();
        assertThat(run.value(Metric.P999_FCT)).isBetween(packets * 12e3, 1.05 * packets * 12e3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"pareto:2:150KB", "pareto:1.05:150KB"})
    void meanIsWithinAQuarterOfFluidSrptsUnderHeavyLoad(String workload) {
        Results results =
                SimRuns.all(SimRuns.on("tree:3x3").workload(workload).load(0.8).count(2000), "pfabric", "srpt");

        assertThat(results.ratio("pfabric", "srpt", Metric.MEAN_FCT).median()).isBetween(0.8, 1.25);
    }
}
