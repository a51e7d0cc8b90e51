package org.merp.cli.testbed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import org.merp.cli.Main;
import org.merp.cli.sim.SimCommand;
import org.merp.dataplane.SwitchKind;
import org.merp.experiment.InputException;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.scenario.Setting;
import org.merp.experiment.workload.Flow;
import org.merp.testbed.DemoTrace;
import org.merp.testbed.MachineRequirements;
import org.merp.testbed.Testbed;
import org.merp.testbed.TestbedSetup;
import org.merp.testbed.UnavailableException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code merp demo}. */
@Command(
        name = "demo",
        description =
                "Run MERP against TCP on an emulated datacentre, in under three minutes. Without root, simulate it.",
        footer = {"", "Example:", "  merp demo --workload pareto:1.05:100KB --out results/heavy-tail"})
public final class DemoCommand implements Callable<Integer> {
    private static final double LOAD = 0.7;
    private static final int SIMULATED_FLOWS = 5000;
    private static final double SIMULATED_BYTES = 5e9;

    @Spec
    private CommandSpec spec;

    @Mixin
    private final SwitchOption switches = new SwitchOption();

    @Mixin
    private final WebOption web = new WebOption();

    @Mixin
    private final ShareOption others = new ShareOption();

    @Mixin
    private final HttpOption http = new HttpOption();

    @Option(
            names = "--workload",
            paramLabel = "W",
            description = "A size distribution file, pareto:SHAPE:MEAN or uniform:MIN:MAX (default:"
                    + " pareto:2:150KB, or 100KB on the linux switch).")
    private String workload;

    @Option(names = "--out", paramLabel = "DIR", description = "Where the results go (default: ${DEFAULT-VALUE}).")
    private String out = "results/demo";

    @Override
    public Integer call() throws IOException {
        SwitchKind kind = switches.kind();
        Scenario scenario = scenario(kind);
        TestbedSetup setup = new TestbedSetup(
                Main.class,
                kind,
                OptionalLong.empty(),
                List.of(),
                Optional.empty(),
                others.share(),
                web.address(),
                http.isSet(scenario));
        try {
            MachineRequirements.check(kind);
        } catch (UnavailableException missing) {
            spec.commandLine().getErr().println("merp: " + missing.getMessage());
            simulate(scenario(SwitchKind.OPEN_VSWITCH));
            return 0;
        }
        DemoTrace trace = DemoTrace.of(scenario, kind);
        Testbed testbed = new Testbed(trace.scenario(), setup);
        switches.reason().ifPresent(spec.commandLine().getErr()::println);
        DemoTrace.explanation(kind).ifPresent(spec.commandLine().getErr()::println);
        TestbedRunner.run(List.of(testbed), trace.caveat(), spec.commandLine());
        return 0;
    }

    private Scenario scenario(SwitchKind kind) {
        ScenarioBuilder builder = Scenario.builder().name("MERP against TCP").load(LOAD);
        Setting.WORKLOAD.apply(
                builder, workload == null ? DemoTrace.defaultWorkload(kind) : workload, "--workload", Path.of(""));
        Setting.OUT.apply(builder, out, "--out", Path.of(""));
        Scenario scenario = builder.build();
        if (scenario.points().size() > 1 || !scenario.settings().containsKey(Setting.LOAD.key())) {
            throw new InputException("--workload: the demo takes one distribution of sizes; use 'merp testbed'");
        }
        return scenario;
    }

    /** The same comparison without root, or when a program or a kernel feature is missing. */
    private void simulate(Scenario scenario) throws IOException {
        spec.commandLine().getErr().println("merp: using the simulator instead, where newreno stands in for TCP");
        double meanBytes = scenario.flows(scenario.seeds().get(0)).stream()
                .mapToLong(Flow::sizeBytes)
                .average()
                .orElseThrow();
        long count = (long) Math.max(1, Math.min(SIMULATED_FLOWS, SIMULATED_BYTES / meanBytes));
        SimCommand.simulate(
                scenario.toBuilder()
                        .count(count)
                        .schemes(List.of("merp", "newreno"))
                        .build(),
                spec.commandLine());
    }
}
