package org.merp.cli.onos;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.cli.Main;
import org.merp.onosclient.MockOnos;

/** Runs {@code merp onos install} against a mock of ONOS. */
class InstallCommandTest {
    private static final String APP = "/v1/applications/org.merp";

    @TempDir
    Path folder;

    private MockOnos onos;
    private Path oar;

    @BeforeEach
    void start() throws IOException {
        onos = new MockOnos();
        oar = folder.resolve("merp.oar");
        build("name='org.merp' version='1.2.3' apps='" + MockOnos.REQUIRED + "'");
    }

    @AfterEach
    void stop() {
        onos.close();
    }

    @Test
    void installsAndActivatesTheAppAndWhatItRequires() {
        assertThat(install(0)).contains("MERP 1.2.3 is active in ONOS at " + onos.url());

        assertThat(onos.apps).containsOnlyKeys(MockOnos.APP, MockOnos.REQUIRED).doesNotContainValue(false);
        assertThat(oar).hasBinaryContent(onos.bits);
    }

    @Test
    void waitsOutTheRestartThatAnActivationCauses() {
        onos.restartRequests = 3;

        assertThat(install(0)).contains("waiting for ONOS", "is active");
    }

    @Test
    void aSecondRunChangesNothing() {
        install(0);
        onos.changes.clear();

        assertThat(install(0)).contains("is active");

        assertThat(onos.changes).isEmpty();
    }

    @Test
    void activatesAnAppThatWasStopped() {
        install(0);
        onos.apps.put(MockOnos.APP, false);
        onos.changes.clear();

        install(0);

        assertThat(onos.changes).containsExactly("POST " + APP + "/active");
    }

    @Test
    void replacesAnotherBuildOfTheSameVersion() throws IOException {
        install(0);
        build("name='org.merp' version='1.2.3' title='rebuilt'");
        onos.changes.clear();

        install(0);

        assertThat(onos.changes)
                .containsExactly(
                        "DELETE " + APP + "/active",
                        "DELETE " + APP,
                        "POST /v1/applications",
                        "POST " + APP + "/active");
        assertThat(oar).hasBinaryContent(onos.bits);
    }

    @Test
    void hasTheRunningAppKeepItsRulesBeforeItIsStopped() throws IOException {
        install(0);
        onos.properties.put("upgrading", "false");
        build("name='org.merp' version='2'");
        onos.changes.clear();

        assertThat(install(0)).doesNotContain("warning");

        assertThat(onos.changes).startsWith("POST /v1/configuration/org.merp.onos.Merp", "DELETE " + APP + "/active");
        assertThat(onos.properties.get("upgrading").asText()).isEqualTo("true");
    }

    @Test
    void warnsOfAPauseIfTheRunningAppCannotKeepItsRules() throws IOException {
        install(0);
        onos.stats = () -> Map.of("switches", 3);
        build("name='org.merp' version='2'");

        assertThat(install(0)).containsSubsequence("warning: ", "traffic pauses", "removing");
    }

    @ParameterizedTest
    @CsvSource({"false, true, true", "true, true, false", "false, false, false"})
    void warnsBeforehandIfStartingGrpcWouldDropASwitch(boolean grpcRuns, boolean connected, boolean warns) {
        onos.apps.put("org.onosproject.protocols.grpc", grpcRuns);
        onos.devices.put("of:1", connected);

        assertThat(install(0).matches("(?s)warning: [^\\n]*30 s[^\\n]*ONOS_APPS\\n.*"))
                .isEqualTo(warns);
    }

    @Test
    void namesAMissingRequiredAppAndKeepsTheInstalledOne() throws IOException {
        install(0);
        build("name='org.merp' version='2' apps='org.onosproject.drivers.bmv2," + MockOnos.REQUIRED + "'");
        onos.changes.clear();

        assertThat(install(1)).hasLineCount(1).contains("lacks org.onosproject.drivers.bmv2, which");

        assertThat(onos.changes).isEmpty();
    }

    @Test
    void failsIfTheAppIsActiveButNeverAnswers() {
        onos.appStarts = false;

        assertThat(install(1, "--timeout=300ms"))
                .contains("has not started org.merp")
                .doesNotContain("is active");
    }

    @Test
    void namesAWrongLoginWithoutItsPassword() {
        assertThat(run(1, "--url=" + onos.url(), "--user=admin", "--password=mistaken"))
                .hasLineCount(1)
                .contains("refused the login of 'admin'")
                .doesNotContain("mistaken");
    }

    @Test
    void saysThatNothingListens() {
        onos.close();

        assertThat(install(1)).hasLineCount(1).contains("nothing listens at " + onos.url());
    }

    @Test
    void checksEveryNodeThatItIsGiven() throws IOException {
        try (MockOnos lagging = new MockOnos()) {
            String urls = "--url=" + onos.url() + "," + lagging.url();

            assertThat(run(1, urls, "--user=admin", "--password=" + MockOnos.PASSWORD, "--timeout=300ms"))
                    .contains(lagging.url() + " has not started");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "'http://admin:hid,den@127.0.0.1', must not hold the login",
        "ftp://127.0.0.1, is not ONOS's URL",
        "http://127.0.0.1:99999, is not ONOS's URL",
        "http://127.0.0.1/elsewhere, is not ONOS's URL",
        "'', is not ONOS's URL"
    })
    void refusesWhatIsNoUrlOfOnos(String url, String reason) {
        assertThat(run(2, "--url", url))
                .hasLineCount(1)
                .contains("--url", reason)
                .doesNotContain("hid");
    }

    @Test
    void refusesAFileThatIsNotMerpsApp() throws IOException {
        build("name='org.other' version='1'");
        assertThat(install(2)).contains("merp.oar: holds the app 'org.other'");
        build("name=");
        assertThat(install(2)).hasLineCount(1).contains("damaged");
        Files.writeString(oar, "text");
        assertThat(install(2)).contains("merp.oar: not an ONOS app");
        Files.delete(oar);
        assertThat(install(2)).contains("merp.oar: no such file");

        assertThat(onos.changes).isEmpty();
    }

    private void build(String attributes) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(oar))) {
            zip.putNextEntry(new ZipEntry("app.xml"));
            zip.write(("<?xml version='1.0'?><!-- An app. --><app " + attributes + "/>")
                    .getBytes(StandardCharsets.UTF_8));
        }
    }

    private String install(int status, String... more) {
        List<String> options = new ArrayList<>(List.of(more));
        options.addAll(List.of("--url", onos.url() + "/onos/ui/", "--user=admin", "--password=" + MockOnos.PASSWORD));
        return run(status, options.toArray(String[]::new));
    }

    private String run(int status, String... options) {
        List<String> arguments = new ArrayList<>(List.of("onos", "install", "--oar=" + oar));
        arguments.addAll(List.of(options));
        StringWriter output = new StringWriter();
        PrintWriter both = new PrintWriter(output, true);
        int actual = Main.commandLine().setOut(both).setErr(both).execute(arguments.toArray(String[]::new));
        assertThat(actual).as("%s", output).isEqualTo(status);
        assertThat(output.toString()).doesNotContain(MockOnos.PASSWORD);
        return output.toString();
    }
}
