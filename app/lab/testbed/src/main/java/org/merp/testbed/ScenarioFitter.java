package org.merp.testbed;

import com.google.common.collect.Iterables;
import java.util.List;
import java.util.Optional;
import org.merp.dataplane.SwitchKind;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.scenario.Routing;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.scenario.SizeKnowledge;
import org.merp.testbed.sandbox.SandboxPlan;
import org.merp.text.UserText;
import org.merp.transport.protocol.Sender;

/** Fits a scenario to what real switches and this kernel can do. */
final class ScenarioFitter {
    static final int MOST_HOSTS = 128;
    static final int MOST_SWITCHES = 80;
    static final int MOST_FLOWS = 100_000;

    private static final int LONGEST_INTERFACE = 15;
    private static final long LEAST_RATE_BPS = 100_000;
    private static final long MOST_RATE_BPS = 10_000_000_000L;

    private ScenarioFitter() {}

    /** The scenario as it will be run: with a rate, its schemes, and no propagation delay. */
    static Scenario fit(Scenario asked, SwitchKind kind) {
        InputLimits.check(asked.network().hosts().size(), MOST_HOSTS, "hosts on the testbed");
        InputLimits.check(asked.network().switches().size(), MOST_SWITCHES, "switches on the testbed");
        refuse(asked.routing().equals(Optional.of(Routing.CONGA)), "--routing: conga is only simulated");
        refuse(asked.routing().equals(Optional.of(Routing.SPRAY)), "--routing: spray is only simulated");
        refuse(asked.shards() > 1, "--shards: on the testbed, each node of --controller onos:URL,… is one shard");
        refuse(asked.untilNanos().isPresent(), "--until and endless flows are only simulated");
        for (String name :
                Iterables.concat(asked.network().hosts(), asked.network().switches())) {
            refuse(
                    SandboxPlan.interfaceName(
                                            name,
                                            asked.network().linksFrom(name).size())
                                    .length()
                            > LONGEST_INTERFACE,
                    "--topology: the name " + name + " is too long for the testbed, where NAME-ethPORT has at most "
                            + LONGEST_INTERFACE + " characters");
        }
        refuse(asked.headerBytes().isPresent(), "--header-bytes: on the testbed every scheme has its real header");
        refuse(
                asked.sizes() == SizeKnowledge.UNKNOWN || asked.sizeError() > 1,
                "--sizes and --size-error are only simulated");
        refuse(asked.controlRate().isPresent(), "--control-rate: the testbed's controller runs at its real speed");
        refuse(
                asked.givenDelayNanos().orElse(0) > 0,
                "--delay: the testbed's links cannot emulate propagation delay; leave it out, or use 'merp sim'");
        long rateBps = asked.givenRateBps().orElseGet(() -> MachineCapacity.rateBps(asked, kind));
        checkRate(rateBps, "--rate");
        ScenarioBuilder fitted = asked.toBuilder()
                .topology(asked.topology().withoutDelays())
                .rateBps(rateBps)
                .delayNanos(0);
        refuse(
                kind.hasFastPath() && !asked.fastPath(),
                "--fast-path: " + kind.title + " always runs it; use --switch ovs");
        if (!kind.hasFastPath() && asked.controlDelayNanos().isPresent()) {
            fitted.fastPath(false);
        }
        for (TestbedScheme scheme : schemes(asked)) {
            refuse(
                    (scheme == TestbedScheme.PDQ || scheme == TestbedScheme.PEQ)
                            && asked.controlDelayNanos().isEmpty(),
                    "--control-delay: " + scheme + " is the controller's policy, so it cannot be off");
            refuse(
                    scheme == TestbedScheme.MCP && !kind.hasFastPath(),
                    "--scheme: mcp needs the congestion marks of the P4 program; use --switch bmv2 or linux");
        }
        Scenario scenario = fitted.schemes(
                        schemes(asked).stream().map(TestbedScheme::toString).toList())
                .build();
        String flag = scenario.topology().isFile() ? "--topology" : "--uplink-rate";
        scenario.network().links().forEach(link -> checkRate(link.rateBps(), flag));
        refuse(
                !kind.hasFastPath() && LinkRates.of(scenario.network()).isEmpty(),
                "--topology: " + kind.title + " takes one rate for the hosts' links and one for all others;"
                        + " use --switch linux or bmv2");
        var flows = scenario.flows(scenario.seeds().get(0));
        InputLimits.check(flows.size(), MOST_FLOWS, "flows on the testbed");
        refuse(
                flows.stream().anyMatch(flow -> flow.deadlineNanos().orElse(0) > Sender.MAX_DEADLINE_NANOS),
                "a deadline on the testbed is at most an hour");
        return scenario;
    }

    /** MERP and TCP, if the scenario names none. */
    static List<TestbedScheme> schemes(Scenario scenario) {
        if (scenario.schemes().isEmpty()) {
            return List.of(TestbedScheme.MERP, TestbedScheme.TCP);
        }
        try {
            return scenario.schemes().stream()
                    .map(name -> UserText.choice(name, TestbedScheme.class))
                    .toList();
        } catch (InputException unknown) {
            throw new InputException("--scheme: on the testbed, " + unknown.getMessage(), unknown);
        }
    }

    private static void checkRate(long rateBps, String flag) {
        refuse(rateBps < LEAST_RATE_BPS || rateBps > MOST_RATE_BPS, flag + ": the testbed takes from 100K to 10G");
    }

    private static void refuse(boolean wrong, String message) {
        if (wrong) {
            throw new InputException(message);
        }
    }
}
