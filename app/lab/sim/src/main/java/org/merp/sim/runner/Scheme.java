package org.merp.sim.runner;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.ObjLongConsumer;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.scenario.Routing;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.workload.Flow;
import org.merp.sim.conga.Conga;
import org.merp.sim.engine.Protocol;
import org.merp.sim.engine.Run;
import org.merp.sim.fluid.FluidRun;
import org.merp.sim.fluid.OptimalDeadlines;
import org.merp.sim.fluid.SharingPolicy;
import org.merp.sim.spray.Spray;

/**
 * Something that {@code --scheme} can name, with the routings that it can use.
 *
 * @param check refuses a seed's trace that the scheme cannot run
 */
record Scheme(String name, Set<Routing> routings, Model model, ObjLongConsumer<Scenario> check) {
    Scheme(String name, Set<Routing> routings, Model model) {
        this(name, routings, model, (scenario, seed) -> {});
    }

    /** Runs one trace. */
    @FunctionalInterface
    interface Model {
        /** Gives {@code progress} a count of the completed flows, which any thread may read during the run. */
        RunResult run(Scenario scenario, List<Flow> flows, long seed, Consumer<IntSupplier> progress);
    }

    /** A packet-level scheme that keeps MERP's flow tables, and so can route by MEMR. */
    static Scheme withFlowTables(String name, Function<Run, Protocol> protocol) {
        return new Scheme(
                name, EnumSet.allOf(Routing.class), packets(name, protocol).model());
    }

    static Scheme packets(String name, Function<Run, Protocol> protocol) {
        return packets(name, protocol, Routing.ECMP);
    }

    /** @param usual its routing if the scenario names none */
    static Scheme packets(String name, Function<Run, Protocol> protocol, Routing usual) {
        return new Scheme(name, EnumSet.complementOf(EnumSet.of(Routing.MEMR)), (scenario, flows, seed, progress) -> {
            Run run = new Run(scenario, flows);
            progress.accept(run::completed);
            return run.execute(name, seed, protocol.andThen(built -> routed(built, run, usual)));
        });
    }

    static Scheme fluid(String name, SharingPolicy policy) {
        return new Scheme(name, EnumSet.of(Routing.ECMP), (scenario, flows, seed, progress) -> {
            FluidRun run = new FluidRun(scenario, flows);
            progress.accept(run::completed);
            return run.execute(name, seed, policy);
        });
    }

    static Scheme optimal(String name) {
        return new Scheme(
                name,
                EnumSet.of(Routing.ECMP),
                (scenario, flows, seed, progress) -> OptimalDeadlines.run(name, scenario, flows, seed),
                (scenario, seed) -> OptimalDeadlines.check(scenario, scenario.flows(seed)));
    }

    private static Protocol routed(Protocol protocol, Run run, Routing usual) {
        Routing routing = run.scenario().routing().orElse(usual);
        if (routing == Routing.CONGA) {
            Conga.install(run, protocol.fabric());
        } else if (routing == Routing.SPRAY) {
            Spray.install(protocol.fabric());
        }
        return protocol;
    }
}
