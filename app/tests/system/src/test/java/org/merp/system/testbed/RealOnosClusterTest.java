package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.merp.system.testbed.RealOnos.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Comparators;
import com.google.common.collect.Sets;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.dataplane.SwitchKind;
import org.merp.onosclient.OnosRest;

/** Shards and mastership in a real ONOS, over real BMv2 switches. */
@Timeout(value = 1200, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RealOnosClusterTest {
    private static final String NETWORK =
            "--topology fattree:4 --switch bmv2 --rate 1M --scheme merp --workload pareto:2:150KB";

    /** On two cores, twenty busy BMv2s leave six JVMs too little time for a failover to be timed. */
    private static final String A_RACK_EACH =
            "--topology leafspine:3,2,2 --switch bmv2 --rate 2M --scheme merp --workload pareto:2:150KB";

    private static final Pattern TAKEOVER = Pattern.compile(".*whose first rule was in force after (\\d+) ms.*");

    /** An answer waits 2 s for a dead node, and each shard has a new flow about every second. */
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(6);

    private static final Duration WATCH = Duration.ofSeconds(15);
    private static final Duration TEN_MINUTES = Duration.ofMinutes(10);

    @TempDir
    Path folder;

    /**
     * The nodes are killed in turn, with one run for each time. The testbed checks every byte, and exits with 0 only if
     * all transfers were intact. A node takes a minute to start, so only the last comes back in its own run.
     */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4})
    void aLostNodeCostsOnlyItsShareAndTakesItBack(int turn) throws Exception {
        String stop = RealOnos.variable("MERP_ONOS_STOP");
        String start = RealOnos.variable("MERP_ONOS_START");
        String showLog = RealOnos.variable("MERP_ONOS_LOG");
        RealOnos onos = new RealOnos(folder, SwitchKind.BMV2);
        assumeTrue(onos.rest.nodes().size() == 3, "needs the URLs of three ONOS nodes");
        boolean returnsMidRun = turn == 4;
        try (TestbedProcess merp = onos.testbed(A_RACK_EACH + " --load 0.4 --count " + (returnsMidRun ? 440 : 120))) {
            merp.awaitOutput("flows have ended");
            assertEachRules(onos);
            Map<String, Long> survivors = ruleCounts(onos);
            String lost = List.copyOf(survivors.keySet()).get(turn % 3);
            survivors.remove(lost);
            String ip = onos.rest.get("/v1/cluster/" + lost).get("ip").asText();
            Set<String> earlier = takeovers(showLog);

            Instant stopped = Instant.now();
            RealOnos.shell(stop, ip);
            try {
                Duration pause = longestPause(onos, survivors);
                await("a rule on its switches", () -> !earlier.containsAll(takeovers(showLog)));
                long millis = Sets.difference(takeovers(showLog), earlier).stream()
                        .mapToLong(line -> Long.parseLong(TAKEOVER.matcher(line).replaceAll("$1")))
                        .min()
                        .orElseThrow();
                RealOnos.report(
                        "%s killed at %s: the first rule on its switches came %d ms after ONOS dropped it, and the"
                                + " others were seen to go %d ms at most without a new one",
                        lost, stopped, millis, pause.toMillis());
                if (!returnsMidRun) {
                    merp.awaitExit(0);
                }
                assertThat(millis).isLessThanOrEqualTo(3000);
                assertThat(pause).isLessThan(LONGEST_PAUSE);
            } finally {
                RealOnos.shell(start, ip);
            }
            if (returnsMidRun) {
                assertEachRules(onos);
                merp.awaitExit(0);
            }
            onos.assertHoldsNoNetwork();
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

    /** Since the nodes started, which may be before an earlier test took its switches away. */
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

    /** How many new flows each node has had a rule confirmed for. */
    private static Map<String, Long> ruleCounts(RealOnos onos) throws IOException {
        Map<String, Long> counts = new TreeMap<>();
        for (JsonNode shard : onos.stats().path("shards")) {
            counts.put(shard.get("node").asText(), shard.at("/latency/count").asLong());
        }
        return counts;
    }

    private static void assertEachRules(RealOnos onos) throws Exception {
        Map<String, Long> before = ruleCounts(onos);
        await(
                "each node has ruled a new flow",
                () -> ruleCounts(onos).entrySet().stream()
                                .filter(node -> node.getValue() > before.getOrDefault(node.getKey(), 0L))
                                .count()
                        == 3);
    }

    /** Watches some nodes for a while, and returns the longest time for which the count of one stood still. */
    private static Duration longestPause(RealOnos onos, Map<String, Long> counts) throws Exception {
        Instant start = Instant.now();
        Map<String, Instant> grew = new TreeMap<>();
        Duration longest = Duration.ZERO;
        while (Instant.now().isBefore(start.plus(WATCH))) {
            Map<String, Long> latest = ruleCounts(onos);
            for (Map.Entry<String, Long> node : counts.entrySet()) {
                Duration still = Duration.between(grew.getOrDefault(node.getKey(), start), Instant.now());
                longest = Comparators.max(longest, still);
                if (latest.getOrDefault(node.getKey(), 0L) > node.getValue()) {
                    node.setValue(latest.get(node.getKey()));
                    grew.put(node.getKey(), Instant.now());
                }
            }
            Thread.sleep(200);
        }
        return longest;
    }

    private static Set<String> takeovers(String showLog) throws Exception {
        return RealOnos.shell(showLog, "")
                .lines()
                .filter(TAKEOVER.asMatchPredicate())
                .collect(Collectors.toSet());
    }
}
