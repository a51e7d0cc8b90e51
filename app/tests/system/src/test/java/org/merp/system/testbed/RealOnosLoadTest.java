package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.system.testbed.RealOnos.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.math.Quantiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.merp.dataplane.SwitchKind;
import org.merp.testbed.sandbox.JavaCommand;

/** Times a real ONOS's control loop from the hosts of one real BMv2 switch, idle and overloaded. */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RealOnosLoadTest {
    /** With a p99 above this ONOS is not taking the rate. */
    private static final double KEEPING_UP_MILLIS = 100;

    @TempDir
    Path folder;

    private RealOnos onos;
    private TestbedProcess prompt;

    /** What the app showed once a second, and each long flow's time from its SYN to its rule. */
    private record Storm(List<JsonNode> stats, List<JsonNode> flows, List<Double> millis) {
        double percentile(int percent) {
            return Quantiles.percentiles().index(percent).compute(millis);
        }

        long most(String pointer) {
            return stats.stream()
                    .mapToLong(sample -> sample.at(pointer).asLong())
                    .max()
                    .orElseThrow();
        }

        long sheddingSamples() {
            return stats.stream()
                    .filter(sample -> sample.at("/gauges/size_threshold_bytes").asLong() > ReportStorm.LEAST_BYTES)
                    .count();
        }
    }

    @BeforeEach
    void warmUp() throws Exception {
        onos = new RealOnos(folder, SwitchKind.BMV2);
        prompt = onos.prompt("--topology star:4 --switch bmv2 --rate 100M");
        storm(50, 15);
    }

    @AfterEach
    void leave() throws Exception {
        if (prompt != null) {
            prompt.type("exit");
            prompt.awaitExit(0);
        }
    }

    @Test
    void everyFlowsRuleComesIntoForce() throws Exception {
        Storm idle = storm(0, 35);

        assertThat(idle.percentile(100)).as("10 s is when a flow stops waiting").isLessThan(10_000);
        JsonNode own = onos.stats().get("latency");
        RealOnos.report(
                "by the app's own clock: median %.1f ms, p99 %.1f ms",
                own.get("median_nanos").asDouble() / 1e6, own.get("p99_nanos").asDouble() / 1e6);
    }

    @Test
    void fiveTimesTheRateThatOnosTakesShedsTheShortestFlowsAndBuildsNoBacklog() throws Exception {
        int taken = 0;
        for (int rate = 50; takesInSomeTry(rate); rate = rate * 3 / 2) {
            taken = rate;
        }
        assertThat(taken).isPositive();
        awaitCalm();

        Storm flood = storm(5 * taken, 30);

        // The threshold sinks whenever ONOS has caught up, so it is raised only part of the time.
        assertThat(flood.sheddingSamples()).isGreaterThan(flood.stats().size() / 4);
        double medianBytes = Quantiles.median()
                .compute(flood.flows().stream()
                        .filter(flow -> flow.get("source").asText().equals("h1"))
                        .map(flow -> flow.get("size_bytes").asLong())
                        .toList());
        RealOnos.report("the scheduled flows' median was %.1f MB; the offered flows' is 3.2 MB", medianBytes / 1e6);
        assertThat(medianBytes).isGreaterThan(6.4e6);
        assertThat(flood.most("/gauges/backlog_packets"))
                .as("the backlog, against the flows that ONOS takes in the %.0f ms of keeping up", KEEPING_UP_MILLIS)
                .isLessThanOrEqualTo((long) (taken * KEEPING_UP_MILLIS / 1000));
        assertThat(flood.percentile(99)).as("a long flow's wait").isLessThan(2000);
        assertThat(flood.percentile(100))
                .as("10 s is when a flow stops waiting")
                .isLessThan(10_000);
        awaitCalm();
    }

    /** One pause of the machine spoils a try, and would end the search far too low. */
    private boolean takesInSomeTry(int flowsPerSecond) throws Exception {
        for (int tries = 0; tries < 3; tries++) {
            awaitCalm();
            Storm storm = storm(flowsPerSecond, 8);
            if (storm.sheddingSamples() == 0 && storm.percentile(99) < KEEPING_UP_MILLIS) {
                return true;
            }
        }
        return false;
    }

    private void awaitCalm() throws Exception {
        await("the app has no flow and sheds none", () -> {
            JsonNode stats = onos.stats();
            return stats.get("flows").asInt() == 0
                    && stats.at("/gauges/size_threshold_bytes").asLong() == 0;
        });
    }

    private Storm storm(int flowsPerSecond, int seconds) throws Exception {
        Path result = folder.resolve("micros");
        Files.writeString(
                folder.resolve("storm"),
                JavaCommand.of(ReportStorm.class, List.of("" + flowsPerSecond, "" + seconds, "part")).stream()
                        .collect(Collectors.joining("' '", "'", "' || touch part; mv part micros")));
        prompt.type("sh sh storm");
        List<JsonNode> stats = new ArrayList<>();
        List<JsonNode> flows = new ArrayList<>();
        while (!Files.exists(result)) {
            Thread.sleep(1000);
            stats.add(onos.stats());
            flows.addAll(onos.flows());
        }
        Storm storm = new Storm(
                stats,
                flows,
                Files.readAllLines(result).stream()
                        .map(micros -> Long.parseLong(micros) / 1e3)
                        .toList());
        Files.delete(result);
        RealOnos.report(
                "%d flows/s: SYN to rule median %.1f ms, p99 %.1f ms, worst %.1f ms of %d; shedding in %d of %d"
                        + " samples, below at most %d bytes; backlog at most %d",
                flowsPerSecond,
                storm.percentile(50),
                storm.percentile(99),
                storm.percentile(100),
                storm.millis().size(),
                storm.sheddingSamples(),
                stats.size(),
                storm.most("/gauges/size_threshold_bytes"),
                storm.most("/gauges/backlog_packets"));
        return storm;
    }
}
