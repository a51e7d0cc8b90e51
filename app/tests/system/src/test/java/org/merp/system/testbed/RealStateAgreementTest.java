package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.merp.dataplane.SwitchKind;
import org.merp.inspect.AnswerJson;
import org.merp.inspect.QueryRefusal;
import org.merp.testbed.MachineRequirements;
import org.merp.testbed.sandbox.Sandbox;

/**
 * Holds the states that the controller shows against captures at the receivers, while mixed flows cross real BMv2s. By
 * the captures, a flow is sending if it got a quarter of a link's rate in the half second before it was shown.
 */
@EnabledIfEnvironmentVariable(
        named = RealStateAgreementTest.MINUTES,
        matches = ".+",
        disabledReason = "needs BMv2 and " + RealStateAgreementTest.MINUTES)
@Timeout(value = 3600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RealStateAgreementTest {
    static final String MINUTES = "MERP_AGREEMENT_MINUTES";

    private static final int RATE_BPS = 2_000_000;
    private static final int HOSTS = 4;
    private static final long WINDOW_NANOS = 500_000_000;
    private static final long SAMPLE_MILLIS = 200;
    private static final double SECONDS_BETWEEN_FLOWS = 1.6;
    private static final int[] SIZES = {
        5000, 20_000, 20_000, 60_000, 200_000, 300_000, 300_000, 600_000, 1_000_000, 3_000_000
    };

    /** A flow of which this much arrives is long enough that it must be shown. */
    private static final long LONG_BYTES = 200_000;

    @TempDir
    Path folder;

    /** Each flow's state by its id. On Linux {@link System#nanoTime} is the clock of the captures. */
    private record Sample(long atNanos, Map<String, String> states) {}

    /** The DATA packets of one transfer that reached its receiver. */
    private record Arrivals(String id, NavigableMap<Long, Integer> bytesByNanos) {
        boolean mustBeShown(long atNanos) {
            return bytesByNanos.firstKey() < atNanos
                    && atNanos < bytesByNanos.lastKey()
                    && bytes(bytesByNanos) >= LONG_BYTES;
        }

        /** A young flow is judged by the time since its first packet. */
        boolean isSending(long atNanos) {
            long spanNanos = Math.max(WINDOW_NANOS / 10, Math.min(WINDOW_NANOS, atNanos - bytesByNanos.firstKey()));
            return bytes(bytesByNanos.subMap(atNanos - spanNanos, atNanos)) * 8e9 / spanNanos >= RATE_BPS / 4.0;
        }
    }

    @Test
    void stateShownAgreesWithWhatReachesTheReceivers() throws Exception {
        List<String> missing = MachineRequirements.missing(SwitchKind.BMV2);
        assumeTrue(missing.isEmpty(), () -> "needs " + String.join("; ", missing));

        List<Sample> samples = run(Math.round(60 * Double.parseDouble(System.getenv(MINUTES))));

        List<Arrivals> arrivals = arrivals();
        Map<String, Integer> counts = new TreeMap<>();
        for (Sample sample : samples) {
            Map<String, String> states = new HashMap<>(sample.states());
            arrivals.stream()
                    .filter(flow -> flow.mustBeShown(sample.atNanos()))
                    .forEach(flow -> states.putIfAbsent(flow.id(), "nothing"));
            states.forEach((id, shown) -> {
                boolean sends =
                        arrivals.stream().anyMatch(flow -> flow.id().equals(id) && flow.isSending(sample.atNanos()));
                counts.merge((sends ? "sending" : "waiting") + " shown as " + shown, 1, Integer::sum);
            });
        }
        int all = counts.values().stream().mapToInt(Integer::intValue).sum();
        int sending = counts.getOrDefault("sending shown as sending", 0);
        int waiting = counts.getOrDefault("waiting shown as waiting", 0);
        double agreement = (double) (sending + waiting) / all;
        RealOnos.report("%.1f%% of %d states of %d flows agree: %s", 100 * agreement, all, arrivals.size(), counts);
        assertThat(List.of(sending, waiting)).as("both states are common").allMatch(count -> count > all / 10);
        assertThat(agreement).as("%s", counts).isGreaterThanOrEqualTo(0.95);
    }

    private List<Sample> run(long seconds) throws Exception {
        writeTrace(seconds);
        List<Process> captures = new ArrayList<>();
        try (TestbedProcess merp = new TestbedProcess(
                folder,
                "testbed --switch bmv2 --topology tree:2x2 --scheme merp --flows flows.csv --out out --web 0 --rate "
                        + RATE_BPS)) {
            Matcher page = Pattern.compile("watch it at (\\S+),").matcher(merp.awaitOutput("warming up"));
            assertThat(page.find()).isTrue();
            for (int host = 1; host <= HOSTS; host++) {
                captures.add(capture(merp, "h" + host));
            }
            HttpClient client = HttpClient.newHttpClient();
            HttpRequest flows = HttpRequest.newBuilder(URI.create(page.group(1) + "v1/flows"))
                    .build();
            for (int host = 1; host <= HOSTS; host++) {
                Path capture = folder.resolve("h" + host + ".txt");
                RealOnos.await("the capture has begun", () -> Files.size(capture) > 0);
            }
            Thread.sleep(WINDOW_NANOS / 1_000_000);
            List<Sample> samples = new ArrayList<>();
            long endNanos = System.nanoTime() + seconds * 1_000_000_000;
            while (System.nanoTime() < endNanos) {
                String answer = client.send(flows, BodyHandlers.ofString()).body();
                Sample sample = new Sample(System.nanoTime(), new HashMap<>());
                JsonNode json = AnswerJson.read(answer);
                // A refusal shows nothing, which counts against every flow that runs.
                QueryRefusal.in(json).ifPresent(refusal -> RealOnos.report("refused: %s", refusal.getMessage()));
                for (JsonNode flow : json.path("flows")) {
                    sample.states()
                            .put(flow.get("id").asText(), flow.get("state").asText());
                }
                samples.add(sample);
                Thread.sleep(SAMPLE_MILLIS);
            }
            merp.awaitExit(0);
            return samples;
        } finally {
            captures.forEach(Process::destroy);
        }
    }

    /** Poisson arrivals between random hosts. They go on a little longer than the sampling does. */
    private void writeTrace(long seconds) throws IOException {
        Random random = new Random(1);
        StringBuilder trace = new StringBuilder("id,src,dst,size_bytes,start_s\n");
        double start = 0;
        for (int id = 0; start < seconds + 15; id++) {
            int source = 1 + random.nextInt(HOSTS - 1);
            int destination = source + 1 + random.nextInt(HOSTS - source);
            int size = SIZES[random.nextInt(SIZES.length)];
            trace.append(String.format(Locale.ROOT, "%d,h%d,h%d,%d,%.3f%n", id, source, destination, size, start));
            start -= SECONDS_BETWEEN_FLOWS * Math.log(1 - random.nextDouble());
        }
        Files.writeString(folder.resolve("flows.csv"), trace);
    }

    /** In the testbed's PID namespace, so that it ends with the testbed. */
    private Process capture(TestbedProcess merp, String host) throws IOException {
        return new ProcessBuilder(
                        "nsenter",
                        "--target=" + merp.anyDescendant("simple_switch").pid(),
                        "--mount",
                        "--pid",
                        "nsenter",
                        "--net=/dev/shm/namespaces/" + host,
                        Sandbox.PYTHON,
                        "-B",
                        Sandbox.pythonPath()
                                .resolve("tests/capture_arrivals.py")
                                .toString())
                .redirectOutput(folder.resolve(host + ".txt").toFile())
                .redirectError(Redirect.INHERIT)
                .start();
    }

    private List<Arrivals> arrivals() throws IOException {
        Map<String, Arrivals> byTransfer = new HashMap<>();
        for (int host = 1; host <= HOSTS; host++) {
            List<String> lines = Files.readAllLines(folder.resolve("h" + host + ".txt"));
            for (String line : lines.subList(1, lines.size())) {
                String[] fields = line.split(" ", -1);
                byTransfer
                        .computeIfAbsent(fields[0] + fields[1], any -> new Arrivals(fields[0], new TreeMap<>()))
                        .bytesByNanos()
                        .merge(Long.parseLong(fields[2]), Integer.parseInt(fields[3]), Integer::sum);
            }
        }
        return List.copyOf(byTransfer.values());
    }

    private static long bytes(Map<Long, Integer> packets) {
        return packets.values().stream().mapToLong(Integer::longValue).sum();
    }
}
