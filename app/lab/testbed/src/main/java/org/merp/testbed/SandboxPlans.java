package org.merp.testbed;

import com.google.common.base.CaseFormat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.core.scheduler.Policy;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.dataplane.SwitchKind;
import org.merp.experiment.scenario.Routing;
import org.merp.experiment.scenario.Scenario;
import org.merp.testbed.agent.HostAgent;
import org.merp.testbed.sandbox.JavaCommand;
import org.merp.testbed.sandbox.SandboxJson;
import org.merp.testbed.sandbox.SandboxPlan;
import org.merp.text.QuantityText;

/** Writes the sandbox's plans for one scenario. */
record SandboxPlans(Scenario scenario, TestbedSetup setup, AgentJobs jobs) {
    private static final List<String> SELDOM_COLLECTED = List.of("-Xms700m", "-Xmn512m", "-XX:+AlwaysPreTouch");
    private static final String LINK_RATE = "linkRate";
    private static final String PORTS_OWN_RATES = "ports";
    private static final long ONOS_SPEED_UNIT_BPS = 1_000_000;

    /** One whose agent reads a job from its standard input. */
    SandboxPlan replay(TestbedScheme scheme) {
        return plan(scheme, List.of(), List.of());
    }

    /** One that opens the prompt. */
    SandboxPlan prompt(TestbedScheme scheme) throws IOException {
        List<String> merp = new ArrayList<>(List.of(
                "env",
                "MERP_RATE=" + QuantityText.exactRate(scenario.fastestHostRateBps()),
                "MERP_RTT=" + QuantityText.exactTime(jobs.fabricRttNanos())));
        merp.addAll(JavaCommand.of(setup.merpMain(), List.of()));
        return plan(scheme, List.of(SandboxJson.MAPPER.writeValueAsString(jobs.idle())), merp);
    }

    private SandboxPlan plan(TestbedScheme scheme, List<String> agentArguments, List<String> promptMerp) {
        Network network = scenario.network();
        return new SandboxPlan(
                SandboxPlan.VERSION,
                setup.switchKind().key,
                SandboxPlan.Host.of(network),
                network.switches(),
                SandboxPlan.Cable.of(network),
                SandboxPlan.Shaping.of(
                        scenario.bufferPackets(), setup.otherShare().fraction()),
                setup.switchKind().hasFastPath() ? SandboxPlan.P4RUNTIME_BASE_PORT : SandboxPlan.OPENFLOW_PORT,
                setup.onos().map(onos -> onos.nodes().size()).orElse(1),
                setup.switchKind() == SwitchKind.LINUX
                        ? JavaCommand.of(setup.merpMain(), switchArguments())
                        : List.of(),
                setup.onos().isPresent() ? List.of() : JavaCommand.of(setup.merpMain(), controllerArguments(scheme)),
                JavaCommand.of(
                        jobs.isFast() && promptMerp.isEmpty() ? SELDOM_COLLECTED : List.of(),
                        HostAgent.class,
                        agentArguments),
                promptMerp);
    }

    /**
     * The controller's settings, by the names of the ONOS app's properties.
     */
    Map<String, String> settings(TestbedScheme scheme) {
        SchedulerSettings defaults = SchedulerSettings.defaults();
        boolean schedules =
                scheme.policy().isPresent() && scenario.controlDelayNanos().isPresent();
        Map<String, String> settings = new TreeMap<>();
        settings.put(
                LINK_RATE, statesPortRates() ? PORTS_OWN_RATES : QuantityText.exactRate(scenario.fastestHostRateBps()));
        settings.put("rtt", QuantityText.exactTime(jobs.fabricRttNanos() + jobs.jitterNanos()));
        settings.put("alpha", Double.toString(scenario.rates().alpha()));
        settings.put("theta", Double.toString(scenario.rates().theta()));
        settings.put("policy", scheme.policy().orElse(Policy.MERP).name().toLowerCase(Locale.ROOT));
        settings.put("fairness", Double.toString(scenario.fairness().orElse(defaults.fairness())));
        settings.put("queueMap", "default");
        settings.put("routing", scenario.routing().orElse(Routing.MEMR).toString());
        settings.put("tableLimit", Integer.toString(schedules ? defaults.tableLimit() : 0));
        settings.put(
                "controlDelay",
                QuantityText.exactTime(scenario.controlDelayNanos().orElse(defaults.controlDelayNanos())));
        return settings;
    }

    /** A sentence for the user if the controller cannot be told the rate of the links between switches. */
    Optional<String> rateWarning() {
        boolean schedules = ScenarioFitter.schemes(scenario).stream()
                .anyMatch(scheme -> scheme.policy().isPresent());
        if (!schedules || hasOneRate() || statesPortRates() || setup.onos().isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(
                "The controller takes every link to run at " + QuantityText.exactRate(scenario.fastestHostRateBps())
                        + "bit/s, since "
                        + (setup.switchKind().hasFastPath()
                                ? "ONOS counts a port's speed in whole Mbit/s."
                                : "Open vSwitch cannot tell ONOS a port's shaped rate."));
    }

    private boolean hasOneRate() {
        return scenario.network().links().stream().allMatch(link -> link.rateBps() == scenario.fastestHostRateBps());
    }

    /** Whether the controller is told each port's own rate, in place of one for all. */
    private boolean statesPortRates() {
        boolean exact = setup.onos().isEmpty()
                || scenario.network().links().stream().allMatch(link -> link.rateBps() % ONOS_SPEED_UNIT_BPS == 0);
        return !hasOneRate() && setup.switchKind().hasFastPath() && exact;
    }

    private List<String> controllerArguments(TestbedScheme scheme) {
        List<String> arguments = new ArrayList<>(List.of("controller", "--api=" + SandboxPlan.API_PORT));
        arguments.add("--web=" + SandboxPlan.WEB_PORT);
        SandboxPlan.Host.of(scenario.network())
                .forEach(host -> arguments.add("--host-name=" + host.ip() + "=" + host.name()));
        Map<String, String> settings = settings(scheme);
        settings.remove(LINK_RATE, PORTS_OWN_RATES);
        settings.forEach((name, value) ->
                arguments.add("--" + CaseFormat.LOWER_CAMEL.to(CaseFormat.LOWER_HYPHEN, name) + "=" + value));
        if (!hasOneRate() && !statesPortRates()) {
            arguments.add("--uplink-rate="
                    + QuantityText.exactRate(
                            LinkRates.of(scenario.network()).orElseThrow().uplinkBps()));
        }
        arguments.addAll(
                setup.switchKind().hasFastPath() ? p4Arguments() : List.of("--openflow=" + SandboxPlan.OPENFLOW_PORT));
        return arguments;
    }

    private List<String> switchArguments() {
        List<String> arguments = new ArrayList<>(List.of(
                "switch",
                "--emulated",
                "--p4runtime=" + SandboxPlan.P4RUNTIME_BASE_PORT,
                "--buffer=" + scenario.bufferPackets(),
                "--other-share=" + setup.otherShare().fraction()));
        List<String> names = scenario.network().switches();
        for (String name : names) {
            for (Link link : scenario.network().linksFrom(name)) {
                arguments.add("--interface=" + (names.indexOf(name) + 1) + ":" + link.fromPort() + "@"
                        + SandboxPlan.interfaceName(name, link.fromPort()) + "@" + link.rateBps());
            }
        }
        return arguments;
    }

    /** Switch N, counting from 1, has the device id N. Its ports are numbered from 1 without gaps. */
    private List<String> p4Arguments() {
        List<String> arguments = new ArrayList<>();
        int number = 0;
        for (String name : scenario.network().switches()) {
            number++;
            arguments.add("--p4runtime=" + name + " "
                    + (SandboxPlan.P4RUNTIME_BASE_PORT + (setup.switchKind().hasOwnProcess() ? number : 0)) + " "
                    + number + " " + ports(name));
        }
        return arguments;
    }

    private String ports(String switchName) {
        List<Link> links = scenario.network().linksFrom(switchName);
        return statesPortRates()
                ? links.stream()
                        .map(link -> link.fromPort() + "@" + QuantityText.exactRate(link.rateBps()))
                        .collect(Collectors.joining(","))
                : "1-" + links.size();
    }
}
