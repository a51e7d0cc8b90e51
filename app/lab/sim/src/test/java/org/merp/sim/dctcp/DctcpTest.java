package org.merp.sim.dctcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.sim.SimRuns.SEGMENT;

import java.util.IntSummaryStatistics;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.workload.Flow;
import org.merp.sim.SimRuns;
import org.merp.sim.engine.Port;
import org.merp.sim.engine.Protocol;
import org.merp.sim.engine.Run;
import org.merp.sim.newreno.NewReno;

class DctcpTest {
    private static final int PACKETS_EACH = 10_000;

    /** The paper's analysis puts the peak at K + N. The queue that an arrival sees leaves out that arrival. */
    @ParameterizedTest
    @CsvSource({"1, 20, 2", "1, 20, 8", "10, 65, 2", "10, 65, 8"})
    void holdsItsQueueNearKAtFullThroughput(int gbps, int k, int senders) {
        IntSummaryStatistics queue = steadyQueue(gbps, senders, Dctcp::new);

        assertThat(queue.getAverage()).isBetween(0.8 * k, (double) k + senders);
        assertThat(queue.getMax()).isLessThanOrEqualTo(k + senders + 2);
        assertThat(queue.getCount()).isGreaterThanOrEqualTo(PACKETS_EACH * 999 / 1000);
    }

    @Test
    void newRenoFillsTheSameBuffer() {
        assertThat(steadyQueue(1, 2, NewReno::new).getMax()).isGreaterThan(190);
    }

    @Test
    void flowIsStoppedAtItsDeadlineAndLeavesTheLinkToTheOther() {
        Flow late = new Flow("late", "h2", "h1", 1000 * SEGMENT, 0, OptionalLong.of(2_000_000));
        RunResult run =
                SimRuns.run(SimRuns.on("star:3", late, new Flow("other", "h3", "h1", 1000 * SEGMENT, 0)), "dctcp");

        assertThat(run.value(Metric.GIVEN_UP)).isEqualTo(1);
        assertThat(SimRuns.fctNanos(run, "other")).isBetween(12_000_000L, 14_000_000L);
    }

    /** The queue behind each packet that the shared port sends, over a time in which it could send PACKETS_EACH. */
    private static IntSummaryStatistics steadyQueue(int gbps, int senders, Function<Run, Protocol> scheme) {
        Flow[] flows = IntStream.rangeClosed(2, senders + 1)
                .mapToObj(host -> new Flow("f" + host, "h" + host, "h1", 4 * PACKETS_EACH * SEGMENT / senders, 0))
                .toArray(Flow[]::new);
        Scenario scenario = SimRuns.on("star:" + (senders + 1), flows)
                .rateBps(gbps * 1_000_000_000L)
                .bufferPackets(200)
                .build();
        long spanNanos = PACKETS_EACH * 12_000L / gbps;
        IntSummaryStatistics queue = new IntSummaryStatistics();
        new Run(scenario, scenario.flows(1)).execute("watched", 1, run -> {
            Protocol protocol = scheme.apply(run);
            Port shared = protocol.fabric()
                    .route(scenario.network().shortestPaths("h2", "h1").get(0))[1];
            shared.watch(packet -> {
                if (run.clock().nowNanos() / spanNanos == 1) {
                    queue.accept(shared.queue().packets());
                }
            });
            return protocol;
        });
        return queue;
    }
}
