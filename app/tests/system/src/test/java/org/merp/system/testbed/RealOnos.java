package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.google.common.collect.Streams;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.merp.cli.onos.LoginOptions;
import org.merp.dataplane.SwitchKind;
import org.merp.onosclient.OnosRest;
import org.merp.onosclient.OnosUrl;
import org.merp.testbed.MachineRequirements;

/** The ONOS in {@code MERP_ONOS_URL}, with this checkout's app in it. docs/onos.md lists the other variables. */
final class RealOnos {
    static final String APP = "/v1/applications/org.merp";

    private static final Duration PATIENCE = Duration.ofSeconds(90);

    final OnosRest rest;

    final String urls = variable("MERP_ONOS_URL");
    private final Path folder;

    /** Skips the test unless there is an ONOS, and such switches can run. */
    RealOnos(Path folder, SwitchKind kind) throws Exception {
        List<String> missing = MachineRequirements.missing(kind);
        assumeTrue(missing.isEmpty(), () -> "needs " + String.join("; ", missing));
        this.folder = folder;
        rest = new OnosRest(OnosUrl.parseAll(urls), new LoginOptions().login());
        install(archive());
    }

    /** Skips the test if it is not set. */
    static String variable(String name) {
        String value = System.getenv().getOrDefault(name, "");
        assumeTrue(!value.isEmpty(), "needs a real ONOS and " + name);
        return value;
    }

    static Path archive() throws IOException {
        Path target = Path.of(System.getProperty("merp.home"), "app", "onos", "target");
        try (DirectoryStream<Path> archives = Files.newDirectoryStream(target, "*.oar")) {
            return archives.iterator().next();
        }
    }

    /** The same app in other bytes. */
    static Path anotherBuild(Path folder) throws IOException {
        Path copy = Files.copy(archive(), folder.resolve("another.oar"));
        try (FileSystem zip = FileSystems.newFileSystem(copy)) {
            Files.writeString(zip.getPath("app.xml"), "\n", StandardOpenOption.APPEND);
        }
        return copy;
    }

    /** Prints a measurement, which no test holds to a bound unless the product promises one. */
    static void report(String format, Object... values) {
        System.out.println("measured: " + String.format(Locale.ROOT, format, values));
    }

    /** Returns how long it took to come true. */
    static Duration await(String what, Callable<Boolean> condition) throws Exception {
        long startNanos = System.nanoTime();
        while (!condition.call()) {
            Duration waited = Duration.ofNanos(System.nanoTime() - startNanos);
            assertThat(waited).as("the wait until " + what).isLessThan(PATIENCE);
            Thread.sleep(20 + waited.toMillis() / 50);
        }
        return Duration.ofNanos(System.nanoTime() - startNanos);
    }

    /** Runs a command from the environment, and returns its output. */
    static String shell(String command, String argument) throws Exception {
        Process process = new ProcessBuilder("sh", "-c", command, "sh", argument)
                .redirectError(Redirect.INHERIT)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(command).isZero();
        return output;
    }

    static List<JsonNode> list(JsonNode array) {
        return Streams.stream(array).toList();
    }

    String install(Path archive) throws Exception {
        Files.copy(archive, folder.resolve("install.oar"));
        try (TestbedProcess merp = new TestbedProcess(folder, "onos install --oar install.oar --url " + urls)) {
            return merp.awaitExit(0);
        } finally {
            Files.delete(folder.resolve("install.oar"));
        }
    }

    TestbedProcess testbed(String options) throws IOException {
        return new TestbedProcess(folder, "testbed --controller onos:" + urls + " " + options);
    }

    /** Returns once the network is ready. */
    TestbedProcess prompt(String options) throws IOException {
        TestbedProcess merp = testbed("--shell " + options);
        merp.awaitOutput("removes the network");
        return merp;
    }

    /** A missing node while there is no leader. */
    JsonNode stats() throws IOException {
        return rest.find("/merp/v1/stats").orElse(MissingNode.getInstance());
    }

    /** As the app lists them. */
    List<JsonNode> flows() throws IOException {
        return list(rest.get("/merp/v1/flows").get("flows"));
    }

    /** The app's rules in ONOS's store. */
    List<JsonNode> rules() throws IOException {
        return list(rest.get("/v1/flows").get("flows")).stream()
                .filter(rule -> rule.get("appId").asText().equals("org.merp"))
                .toList();
    }

    /** Sorted, so equal for equal rules. Empty while any is pending. */
    List<String> settledRuleIds() throws IOException {
        List<JsonNode> rules = rules();
        boolean settled =
                rules.stream().allMatch(rule -> rule.get("state").asText().equals("ADDED"));
        return settled ? rules.stream().map(RealOnos::id).sorted().toList() : List.of();
    }

    static String id(JsonNode rule) {
        return rule.get("deviceId").asText() + "/" + rule.get("id").asText();
    }

    void assertHoldsNoNetwork() throws Exception {
        for (String kind : List.of("devices", "hosts", "links", "flows", "groups", "meters")) {
            await("ONOS has no " + kind, () -> rest.get("/v1/" + kind).get(kind).isEmpty());
        }
        assertThat(rest.get("/v1/network/configuration").toString()).doesNotContain("merp testbed");
    }
}
