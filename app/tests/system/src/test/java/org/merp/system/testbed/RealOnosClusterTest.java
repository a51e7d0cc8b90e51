package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.merp.system.testbed.RealOnos.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.merp.dataplane.SwitchKind;
import org.merp.onosclient.OnosRest;

/** Leadership and mastership in a real ONOS, over a fat-tree of real BMv2 switches. */
@Timeout(value = 1200, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RealOnosClusterTest {
    private static final String NETWORK =
            "--topology fattree:4 --switch bmv2 --rate 1M --scheme merp --workload pareto:2:150KB";
    private static final Duration TEN_MINUTES = Duration.ofMinutes(10);

    @TempDir
    Path folder;

    /** The testbed checks every byte, and exits with 0 only if all transfers were intact. */
    @Test
    void transfersOutliveTheLeaderAndSchedulingResumes() throws Exception {
        String stop = RealOnos.variable("MERP_ONOS_STOP");
        String start = RealOnos.variable("MERP_ONOS_START");
        RealOnos onos = new RealOnos(folder, SwitchKind.BMV2);
        assumeTrue(onos.rest.nodes().size() >= 3, "needs the URLs of three ONOS nodes");
        try (TestbedProcess merp = onos.testbed(NETWORK + " --load 0.5 --count 250")) {
            merp.awaitOutput("flows have ended");
            JsonNode before = onos.stats();
            String leader = before.get("leader").asText();
            String ip = onos.rest.get("/v1/cluster/" + leader).get("ip").asText();
            assertThat(before.get("rules").asInt()).isPositive();

            Instant stopped = Instant.now();
            RealOnos.shell(stop, ip);
            try {
                await(
                        "another node leads",
                        () -> !onos.stats().path("leader").asText(leader).equals(leader));
                report("a new leader answered", stopped);
                await(
                        "it has a flow's rule in force",
                        () -> onos.stats().at("/latency/count").asInt() > 0);
                report("its first rule was in force", stopped);
                await("it has the whole network", () -> {
                    JsonNode now = onos.stats();
                    return now.path("switches").equals(before.get("switches"))
                            && now.path("links").equals(before.get("links"));
                });
                report("it had every switch and link", stopped);
                assertThat(onos.stats().get("rules").asInt())
                        .as("flows with rules")
                        .isPositive();
                merp.awaitExit(0);
                onos.assertHoldsNoNetwork();
            } finally {
                RealOnos.shell(start, ip);
            }
        }
    }

    /** ONOS logs each change of role, so the log also shows a flap that falls between two looks. */
    @Test
    void mastershipHoldsForTenMinutesOfTraffic() throws Exception {
        String showLog = RealOnos.variable("MERP_ONOS_LOG");
        RealOnos onos = new RealOnos(folder, SwitchKind.BMV2);
        try (TestbedProcess merp = onos.testbed(NETWORK + " --load 0.1 --count 1200")) {
            merp.awaitOutput("flows have ended");
            Map<String, String> masters = masters(onos.rest);
            long roleChanges = roleChanges(showLog);
            long errors = switchErrors(onos);
            assertThat(masters).hasSize(20);
            assertThat(roleChanges).isPositive();

            Instant end = Instant.now().plus(TEN_MINUTES);
            while (Instant.now().isBefore(end)) {
                Thread.sleep(2000);
                assertThat(masters(onos.rest)).isEqualTo(masters);
            }

            assertThat(roleChanges(showLog)).isEqualTo(roleChanges);
            assertThat(switchErrors(onos)).isEqualTo(errors);
            merp.pressCtrlC();
            merp.awaitExit(130);
        }
        onos.assertHoldsNoNetwork();
    }

    /** Since this leader began, which may be before an earlier test took its switches away. */
    private static long switchErrors(RealOnos onos) throws IOException {
        return onos.stats().at("/counters/switch_errors").asLong();
    }

    private static Map<String, String> masters(OnosRest rest) throws IOException {
        Map<String, String> masters = new TreeMap<>();
        for (JsonNode node : rest.get("/v1/cluster").get("nodes")) {
            String id = node.get("id").asText();
            rest.get("/v1/mastership/" + id + "/device")
                    .get("deviceIds")
                    .forEach(device -> masters.put(device.asText(), id));
        }
        return masters;
    }

    private static long roleChanges(String showLog) throws Exception {
        return RealOnos.shell(showLog, "")
                .lines()
                .filter(line -> line.contains("Notifying role"))
                .count();
    }

    private static void report(String event, Instant stopped) {
        RealOnos.report(
                "%s %d ms after the order to stop the leader",
                event, Duration.between(stopped, Instant.now()).toMillis());
    }
}
