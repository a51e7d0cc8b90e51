package org.merp.cli.testbed;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import org.merp.cli.Main;
import org.merp.cli.experiment.ExperimentOptions;
import org.merp.cli.onos.LoginOptions;
import org.merp.experiment.InputException;
import org.merp.experiment.scenario.Scenario;
import org.merp.onosclient.OnosRest;
import org.merp.onosclient.OnosUrl;
import org.merp.testbed.SwitchRestart;
import org.merp.testbed.Testbed;
import org.merp.testbed.TestbedSetup;
import org.merp.text.UnitParser;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code merp testbed}. */
@Command(
        name = "testbed",
        description = "Replay a trace under merp, tcp, pdq, peq or mcp on a network emulated by Mininet. Needs root.",
        footer = {
            "",
            "Examples:",
            "  merp testbed --workload pareto:2:150KB --load 0.7 --count 500 --out results",
            "  merp testbed --topology fattree:4 --count 200 --scheme merp --fail a1-e1@2s",
            "  merp testbed --topology fattree:4 --count 200 --controller onos:http://localhost:8181",
            "  merp testbed --count 200 --deadline alone:2:6 --scheme merp,peq,tcp",
            "  merp testbed --topology star:4 --shell"
        })
public final class TestbedCommand implements Callable<Integer> {
    private static final String ONOS = "onos:";

    @Spec
    private CommandSpec spec;

    @Mixin
    private final ExperimentOptions options = new ExperimentOptions();

    @Mixin
    private final SwitchOption switches = new SwitchOption();

    @Mixin
    private final WebOption web = new WebOption();

    @Mixin
    private final ShareOption others = new ShareOption();

    @Mixin
    private final HttpOption http = new HttpOption();

    @Option(
            names = "--controller",
            paramLabel = "C",
            description = "embedded, which is merp controller (the default), or onos:URL, with a URL for each"
                    + " node of a cluster and commas between them.")
    private String controller = "embedded";

    @Mixin
    private final LoginOptions login = new LoginOptions();

    @Option(names = "--stop-controller", paramLabel = "TIME", description = "Kill the controller this long into a run.")
    private String stopController;

    @Option(
            names = "--restart-switch",
            paramLabel = "NAME@TIME",
            description = "Kill a switch's process, which starts again, as in c1@2s. May be repeated.")
    private List<String> restarts = new ArrayList<>();

    @Option(names = "--shell", description = "Open the Mininet prompt on the network, and replay nothing.")
    private boolean shell;

    @Override
    public Integer call() throws IOException {
        Optional<OnosRest> onos = onos();
        Scenario scenario = options.scenario();
        if (shell
                && (stopController != null
                        || !restarts.isEmpty()
                        || !scenario.failures().isEmpty())) {
            throw new InputException("--shell has no trace to time a fault by; at its prompt, use 'link A B down'");
        }
        TestbedSetup setup = new TestbedSetup(
                Main.class,
                switches.kind(),
                stopControllerNanos(),
                restarts(),
                onos,
                others.share(),
                web.address(),
                http.isSet(scenario));
        List<Testbed> testbeds = Testbed.ofPoints(scenario, setup);
        switches.reason().ifPresent(spec.commandLine().getErr()::println);
        if (shell) {
            testbeds.get(0).prompt(spec.commandLine().getErr()::println);
        } else {
            TestbedRunner.run(testbeds, Optional.empty(), spec.commandLine());
        }
        return 0;
    }

    private Optional<OnosRest> onos() {
        if (controller.equalsIgnoreCase("embedded")) {
            return Optional.empty();
        }
        try {
            if (!controller.regionMatches(true, 0, ONOS, 0, ONOS.length())) {
                throw new InputException("use embedded, or onos:URL as in onos:http://localhost:8181");
            }
            return Optional.of(new OnosRest(OnosUrl.parseAll(controller.substring(ONOS.length())), login.login()));
        } catch (InputException refused) {
            throw new InputException("--controller: " + refused.getMessage(), refused);
        }
    }

    private List<SwitchRestart> restarts() {
        try {
            return restarts.stream().map(SwitchRestart::parse).toList();
        } catch (InputException refused) {
            throw new InputException("--restart-switch: " + refused.getMessage(), refused);
        }
    }

    private OptionalLong stopControllerNanos() {
        if (stopController == null) {
            return OptionalLong.empty();
        }
        try {
            long nanos = UnitParser.nanos(stopController);
            if (nanos < 0) {
                throw new InputException("the time is negative");
            }
            return OptionalLong.of(nanos);
        } catch (InputException refused) {
            throw new InputException("--stop-controller: " + refused.getMessage(), refused);
        }
    }
}
