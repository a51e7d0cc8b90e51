package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.system.testbed.RealOnos.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.merp.dataplane.SwitchKind;

/** A network that somebody already runs, in a real ONOS with its usual apps. */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RealOnosAdoptionTest {
    private static final List<String> USUAL_APPS = List.of("fwd", "hostprovider", "proxyarp", "lldpprovider");

    @TempDir
    Path folder;

    private final List<String> activated = new ArrayList<>();
    private RealOnos onos;
    private PlainMininet network;

    @AfterEach
    void leave() throws Exception {
        if (network != null) {
            network.close();
            await(
                    "the app's meters have gone with the switches",
                    () -> onos.rest.get("/v1/meters").get("meters").isEmpty());
        }
        for (String app : activated) {
            onos.rest.delete(app + "/active");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"OPEN_VSWITCH", "BMV2"})
    void threeCommandsScheduleATransferAnUpgradeFailsNoneAndFwdGetsTheNetworkBack(SwitchKind kind) throws Exception {
        start(kind, "--mac --protocols OpenFlow14");
        awaitAvailable();
        await("fwd forwards", network::pings);
        await(
                "the app names the switches",
                () -> problems().equals(List.of("not-enrolled", "not-enrolled", "not-enrolled")));

        assertThat(enrol("--rate 2M")).contains("MERP runs 3 switches", "6 cables");
        PromptTransfer transfer = new PromptTransfer(network::type, folder, "10.0.0.4", "h4", 12_000_000);
        awaitScheduled();
        assertThat(problems()).isSubsetOf(kind == SwitchKind.BMV2 ? List.of("priority-queues") : List.of());
        assertThat(network.run("h2", "ip neigh flush all; ping -c 10 -i 0.2 10.0.0.3"))
                .contains("10 received")
                .doesNotContain("DUP");
        await("ONOS counts the transfer at a port", () -> fastestPortBps() > 1.5e6 && fastestPortBps() < 2.5e6);

        network.type("h2 ping -i 0.1 10.0.0.3 > pings & echo $! > ping.pid");
        assertThat(onos.install(RealOnos.anotherBuild(folder))).contains("removing");
        assertThat(folder.resolve("inbox").resolve(PromptTransfer.NAME))
                .as("a transfer that ended before the upgrade did would prove nothing")
                .doesNotExist();
        awaitScheduled();
        transfer.awaitIntact();
        Matcher pings = Pattern.compile("(\\d+) packets transmitted, (\\d+) received")
                .matcher(network.run("h2", "kill -INT $(cat ping.pid); sleep 0.5; cat pings"));
        assertThat(pings.find()).isTrue();
        RealOnos.report("%s: through an upgrade %s", kind, pings.group());
        assertThat(Integer.parseInt(pings.group(1)) - Integer.parseInt(pings.group(2)))
                .as("lost pings, of ten a second")
                .isLessThan(10);

        onos.rest.delete(RealOnos.APP + "/active");
        await("the app's rules are gone", () -> onos.rules().isEmpty());
        await("fwd forwards again", network::pings);
        assertThat(onos.rest.get("/v1/flows").findValuesAsText("appId")).contains("org.onosproject.fwd");

        onos.rest.post(RealOnos.APP + "/active");
        await(
                "the app has the switches again",
                () -> onos.stats().path("switches").asInt() == 3);
        await("it forwards", network::pings);
    }

    @ParameterizedTest
    @EnumSource(names = {"OPEN_VSWITCH", "BMV2"})
    void hostsWithStaticArpAreLearntAndATcLinksRateIsKept(SwitchKind kind) throws Exception {
        start(kind, "--arp --bw 1.5 --protocols OpenFlow13");
        awaitAvailable();
        enrol("");

        PromptTransfer transfer = new PromptTransfer(network::type, folder, "10.0.0.4", "h4", 1_500_000);

        awaitScheduled();
        assertThat(onos.rest.get("/merp/v1/links").findValuesAsText("rate_bps")).containsOnly("1500000");
        transfer.awaitIntact();
    }

    @Test
    void anOpenVswitchThatOffersOpenFlow15IsNamedAndThenConnected() throws Exception {
        start(SwitchKind.OPEN_VSWITCH, "--mac");
        await("the app says why it has no switch", () -> problems().equals(List.of("no-switch")));

        assertThat(network.run("sh", "merp onos enrol --rate 2M --url " + onos.urls))
                .contains("limited 's1' to OpenFlow 1.3", "MERP runs 3 switches", "6 cables");

        PromptTransfer transfer = new PromptTransfer(network::type, folder, "10.0.0.4", "h4", 1_500_000);
        awaitScheduled();
        transfer.awaitIntact();
        assertThat(problems()).isEmpty();

        network.close();
        network = new PlainMininet(onos.rest, folder, "ovs --mac --protocols OpenFlow13");
        awaitAvailable();
        await("fwd forwards on new switches with the same ids", network::pings);
        assertThat(onos.rules()).isEmpty();
    }

    @Test
    void aShadowingRuleAndMissingQueuesAreNamedAndHostsFindEachOtherWithoutOnos() throws Exception {
        start(SwitchKind.OPEN_VSWITCH, "--mac --protocols OpenFlow13");
        awaitAvailable();
        enrol("--rate 2M");
        await("the app forwards", network::pings);
        await("the app has routed both hosts", () -> onos.stats().path("hosts").asInt() >= 2);
        assertThat(merp("check --url " + onos.urls, 0)).isNotEmpty();

        Map<String, Object> ipv4 = Map.of("criteria", List.of(Map.of("type", "ETH_TYPE", "ethType", "0x800")));
        onos.rest.post(
                "/v1/flows/of:0000000000000002?appId=org.example.firewall",
                Map.of("priority", 100, "isPermanent", true, "timeout", 0, "selector", ipv4, "treatment", Map.of()));
        network.run("sh", "tc qdisc delete dev s3-eth1 root");
        await("the app names the rule", () -> problems().contains("shadowed"));
        assertThat(merp("check --url " + onos.urls, 1))
                .contains("of:0000000000000002", "org.example.firewall", "s3-eth1", "merp queues");
        onos.rest.delete("/v1/flows/application/org.example.firewall");
        await("the problem is gone", () -> problems().isEmpty());

        network.run("sh", "for n in 1 2 3; do ovs-vsctl set-controller s$n tcp:127.0.0.1:1; done");
        await("ONOS has lost the switches", () -> available() == 0);
        assertThat(network.pings()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"--no-cpu-port, --cpu-port", "--device-id 7, --device-id"})
    void aBmv2ThatWasStartedWronglyIsNamed(String options, String cure) throws Exception {
        start(SwitchKind.BMV2, options);
        await(
                "ONOS has the switches, with its own program",
                () -> onos.rest.get("/v1/devices").findValuesAsText("driver").stream()
                                .filter(driver -> driver.endsWith("pipelines.basic"))
                                .count()
                        == 3);
        try (TestbedProcess enrol = new TestbedProcess(
                folder,
                "onos enrol --timeout 1s --rate 2M --url " + onos.urls
                        + " device:bmv2:s1 device:bmv2:s2 device:bmv2:s3")) {
            assertThat(enrol.awaitExit(1)).contains("merp check");
        }

        await(
                "the app names the cure for each switch",
                () -> onos.rest.get("/merp/v1/check").findValuesAsText("cure").stream()
                                .filter(text -> text.contains(cure))
                                .count()
                        == 3);
    }

    private void start(SwitchKind kind, String options) throws Exception {
        onos = new RealOnos(folder, kind);
        List<String> apps = new ArrayList<>(USUAL_APPS);
        if (kind == SwitchKind.BMV2) {
            apps.add("drivers.bmv2");
        }
        for (String name : apps) {
            String app = "/v1/applications/org.onosproject." + name;
            if (!onos.rest.get(app).get("state").asText().equals("ACTIVE")) {
                onos.rest.post(app + "/active");
                activated.add(app);
            }
        }
        network = new PlainMininet(onos.rest, folder, kind.key + " " + options);
    }

    private String enrol(String options) throws Exception {
        return merp(("onos enrol --url " + onos.urls + " " + options).strip(), 0);
    }

    private String merp(String arguments, int status) throws Exception {
        try (TestbedProcess merp = new TestbedProcess(folder, arguments)) {
            return merp.awaitExit(status);
        }
    }

    private void awaitAvailable() throws Exception {
        await("the switches are available", () -> available() == 3);
    }

    private long available() throws IOException {
        return onos.rest.get("/v1/devices").findValues("available").stream()
                .filter(JsonNode::asBoolean)
                .count();
    }

    /** It has a path through all three switches, and a rule in force. */
    private void awaitScheduled() throws Exception {
        await(
                "the flow is scheduled",
                () -> onos.stats().at("/latency/count").asInt() > 0
                        && onos.flows().stream()
                                .anyMatch(flow -> flow.get("path").size() == 5));
    }

    private List<String> problems() throws IOException {
        return onos.rest.get("/merp/v1/check").findValuesAsText("kind");
    }

    /** By what the stock GUI's traffic view reads. */
    private double fastestPortBps() throws IOException {
        return onos.rest.get("/v1/statistics/delta/ports").findParents("bytesSent").stream()
                .mapToDouble(port -> port.get("bytesSent").asLong() * 8 / 5.0)
                .max()
                .orElse(0);
    }
}
