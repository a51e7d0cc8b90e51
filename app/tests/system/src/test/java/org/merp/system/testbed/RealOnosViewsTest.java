package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.system.page.Browser.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.merp.cli.onos.LoginOptions;
import org.merp.dataplane.SwitchKind;
import org.merp.inspect.AnswerJson;
import org.merp.onosclient.OnosLogin;
import org.merp.onosclient.OnosUrl;
import org.merp.system.page.Browser;
import org.openqa.selenium.Keys;

/** Every view of a real ONOS, while one long transfer waits for another on Open vSwitch. */
@EnabledIfEnvironmentVariable(
        named = "MERP_ONOS_URL",
        matches = ".+",
        disabledReason = "needs a real ONOS and MERP_ONOS_URL")
@Timeout(300)
class RealOnosViewsTest {
    private static final String MARKUP = "<img src=x onerror=alert(1)>";
    private static final String LOOKUP = "${java:version}";
    private static final OnosLogin LOGIN = new LoginOptions().login();

    @TempDir
    private static Path folder;

    private static RealOnos onos;
    private static OnosUrl url;
    private static TestbedProcess network;

    @BeforeAll
    @Timeout(600)
    static void startTwoTransfers() throws Exception {
        onos = new RealOnos(folder, SwitchKind.OPEN_VSWITCH);
        url = onos.rest.nodes().get(onos.rest.nodes().size() - 1);
        for (Map.Entry<String, Long> file :
                Map.of("big", 900_000_000L, MARKUP, 100_000_000L).entrySet()) {
            try (RandomAccessFile sparse =
                    new RandomAccessFile(folder.resolve(file.getKey()).toFile(), "rw")) {
                sparse.setLength(file.getValue());
            }
        }
        network = onos.prompt("--switch ovs --topology leafspine:2,2,2 --rate 1M");
        network.type("h3 merp receive --bind h3 --port 9000 --dir inbox > log 2>&1 &");
        network.type("h3 until grep -q 9000 log; do sleep 0.1; done");
        Files.write(folder.resolve("first"), new byte[300_000]);
        network.type("h1 merp send --name '" + LOOKUP + "' h3:9000 first");
        network.type("h1 merp send h3:9000 big > /dev/null 2>&1 &");
        network.type("h4 merp send h3:9000 *onerror* > /dev/null 2>&1 &");
        RealOnos.await(
                "one flow waits for the other",
                () -> onos.rest
                        .find("/merp/v1/flows/big")
                        .filter(big -> big.at("/blocker/name").asText().equals(MARKUP))
                        .isPresent());
    }

    @AfterAll
    static void removeTheNetwork() throws Exception {
        if (network != null) {
            network.type("exit");
            network.awaitExit(0);
        }
    }

    @Test
    void callerWhoIsNotLoggedInIsRefusedEverywhere() throws Exception {
        for (String path : List.of(
                "",
                "main.js",
                "openapi.json",
                "metrics",
                "v1/flows",
                "v1/flows/big",
                "v1/check",
                "v1/events",
                "v1/ended")) {
            assertThat(get(path, null).statusCode()).as(path).isEqualTo(401);
            assertThat(get(path, "not-" + LOGIN.password()).statusCode())
                    .as(path)
                    .isEqualTo(401);
            assertThat(get(path, LOGIN.password()).statusCode()).as(path).isEqualTo(200);
        }
    }

    @Test
    void restMetricsAndMerpFlowsShowTheTransfers() throws Exception {
        JsonNode big = AnswerJson.read(get("v1/flows/big", LOGIN.password()).body());
        assertThat(big.at("/blocker/name").asText()).isEqualTo(MARKUP);
        assertThat(get("metrics", LOGIN.password()).body()).contains("merp_flows{state=\"waiting\"} 1\n");
        assertThat(onos.rest
                        .get("/v1/docs/apis/onos/merp/swagger.json")
                        .path("basePath")
                        .asText())
                .isEqualTo("/onos/merp");
        try (TestbedProcess merp = new TestbedProcess(folder, "flows --url " + url)) {
            assertThat(merp.awaitExit(0)).contains(big.path("id").asText(), MARKUP);
        }
    }

    @Test
    void shellCommandsAnswerAndComplete() throws Exception {
        String id = onos.rest.get("/merp/v1/flows/big").path("id").asText();
        try (KarafShell shell = new KarafShell(url.host(), LOGIN)) {
            assertThat(shell.enter("merp:flows --sort -size --limit 1")).contains(id, "1 of 2 flows");
            shell.type("merp:flow 10.0.0.1:\t", ":9000");
            assertThat(shell.enter("")).contains(id, "It waits for '" + MARKUP + "'", "2 of 2");
            assertThat(shell.enter("merp:links")).containsPattern(">h3 +1 Mbit/s .*%\\) +2 ");
            assertThat(shell.type("merp:paths h\t", "h4")).contains("h1", "h2", "h3");
            assertThat(shell.enter("2 h4 20MB")).contains("h2>l1>s1>l2>h4", "h2>l1>s2>l2>h4");
            assertThat(shell.enter("merp:stats --json")).contains("\"switches\":4,\"links\":4,\"hosts\":4");
            shell.enter("merp:paths h1 h2 huge");
            assertThat(shell.error()).startsWith("'huge' is not a size");
        }
    }

    @Test
    void historyAndCheckAreInTheShellInRestAndInMerp() throws Exception {
        assertThat(onos.rest.get("/merp/v1/ended").findValuesAsText("name")).contains(LOOKUP);
        assertThat(onos.rest.get("/merp/v1/events").findValuesAsText("kind")).contains("new_leader");
        assertThat(onos.rest.get("/merp/v1/check").get("problems")).isEmpty();
        try (KarafShell shell = new KarafShell(url.host(), LOGIN)) {
            assertThat(shell.enter("merp:flows --ended")).containsPattern("\\?\\{java:version} +completed");
            assertThat(shell.enter("merp:events")).contains("new leader");
            assertThat(shell.enter("merp:check")).contains("no problems found");
        }
        try (TestbedProcess merp = new TestbedProcess(folder, "check --url " + url)) {
            assertThat(merp.awaitExit(0)).contains("no problems found");
        }
    }

    @Test
    void bareNamesRunOnossOwnCommands() throws Exception {
        String device = onos.rest.get("/v1/devices").at("/devices/0/id").asText();
        try (KarafShell shell = new KarafShell(url.host(), LOGIN)) {
            assertThat(shell.enter("flows -s any " + device)).contains("deviceId=" + device + ", flowRuleCount=");
            assertThat(shell.enter("links")).contains("type=DIRECT, state=ACTIVE");
            assertThat(shell.enter("paths " + device + " " + device + " --help"))
                    .contains("onos:paths");
            assertThat(shell.enter("flows --help")).contains("onos:flows");
            assertThat(shell.enter("links | grep src=" + device + "/").lines().filter(line -> line.contains("DIRECT")))
                    .hasSize(2);
            shell.type("flows pending_a\t", "dd");
            assertThat(shell.enter("")).contains("flowRuleCount=");
            assertThat(shell.enter("check")).as("a name that only MERP has").contains("no problems found");
        }
    }

    @Test
    void classicGuiHasThePageInItsMenuAndThePathOnItsTopology() {
        try (Browser browser = new Browser()) {
            // The GUI would fetch its typeface from the internet.
            browser.driver.executeCdpCommand("Network.enable", Map.of());
            browser.driver.executeCdpCommand(
                    "Network.setBlockedURLs", Map.of("urls", List.of("*fonts.googleapis.com*")));
            // As if the browser's own prompt had been answered.
            browser.driver.get(
                    url.toString().replace("://", "://" + LOGIN.user() + ":" + LOGIN.password() + "@") + "/onos/merp/");
            eventually(() -> assertThat(browser.texts("#flows td.name")).containsExactlyInAnyOrder("big", MARKUP));
            browser.driver.get(url + "/onos/ui/");
            browser.find("#username").sendKeys(LOGIN.user());
            browser.find("#password").sendKeys(LOGIN.password(), Keys.ENTER);

            browser.find(".nav-menu-button").click();
            eventually(() -> assertThat(browser.texts("#nav a")).anyMatch(entry -> entry.contains("MERP Flows")));
            browser.driver.executeScript("arguments[0].click()", browser.find("#nav a[href='#/merp']"));
            browser.driver.switchTo().frame(browser.find("#ov-merp"));
            eventually(() -> assertThat(browser.texts("#flows td.name")).containsExactlyInAnyOrder("big", MARKUP));
            assertThat(browser.texts("#ended .name")).contains(LOOKUP);
            assertThat(browser.texts("#events [data-kind=new_leader]")).hasSize(1);

            browser.driver.get(url + "/onos/ui/index.html#/topo?overlayId=merp");
            browser.find("#merp-panel option[value^='10.0.0.1:']").click();
            eventually(() -> assertThat(browser.texts("#merp-panel p"))
                    .singleElement()
                    .asString()
                    .contains(MARKUP));
            eventually(() -> assertThat(
                            browser.driver.executeScript("return document.querySelectorAll('.link.primary').length"))
                    .isEqualTo(4L));
            assertThat(browser.texts("#merp-panel img")).isEmpty();
        }
    }

    /** With no login if the password is null. */
    private static HttpResponse<String> get(String path, String password) throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + "/onos/merp/" + path));
        if (password != null) {
            byte[] login = (LOGIN.user() + ":" + password).getBytes(StandardCharsets.UTF_8);
            request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(login));
        }
        return HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
    }
}
