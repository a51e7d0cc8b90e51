package org.merp.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.merp.bench.control.RuleWrites;
import org.merp.bench.control.SchedulerCost;
import org.merp.bench.control.ShardCost;
import org.merp.bench.control.VdgSpeed;
import org.merp.bench.forwarding.SwitchSpeed;
import org.merp.bench.measure.BenchFigure;
import org.merp.bench.measure.BenchSetup;
import org.merp.bench.measure.MissingInputException;
import org.merp.bench.sim.LargeFabric;
import org.merp.bench.sim.OtherSimulators;
import org.merp.bench.sim.SimulatorScaling;
import org.merp.bench.transfer.BulkCost;
import org.merp.bench.transfer.ProxySpeed;
import org.merp.bench.transfer.RequestLatency;
import org.merp.bench.transfer.SendSpeed;
import org.merp.experiment.InputException;
import org.merp.text.UserText;

/** Runs parts of the bench, and prints each figure beside its target as soon as its part ends. */
public final class BenchRunner {
    /** Measures a few figures. It throws an IOException if what it measured did not do the work right. */
    @FunctionalInterface
    interface Part {
        List<BenchFigure> measure(BenchSetup setup) throws MissingInputException, IOException, InterruptedException;
    }

    private static final String COLUMNS = "%-6s  %9s  %10s  %s%n";
    private static final Map<String, Part> PARTS = new LinkedHashMap<>();

    static {
        PARTS.put("vdg", VdgSpeed::measure);
        PARTS.put("scheduler", SchedulerCost::measure);
        PARTS.put("shards", ShardCost::measure);
        PARTS.put("rules", RuleWrites::measure);
        PARTS.put("ns2", OtherSimulators::ns2);
        PARTS.put("htsim", OtherSimulators::htsim);
        PARTS.put("packets", OtherSimulators::merp);
        PARTS.put("scaling", SimulatorScaling::measure);
        PARTS.put("large", LargeFabric::measure);
        PARTS.put("switch", SwitchSpeed::measure);
        PARTS.put("send", SendSpeed::measure);
        PARTS.put("request", RequestLatency::measure);
        PARTS.put("bulk", BulkCost::measure);
        PARTS.put("proxy", ProxySpeed::measure);
    }

    private BenchRunner() {}

    public static List<String> names() {
        return List.copyOf(PARTS.keySet());
    }

    /** Runs the named parts, and returns whether no figure missed its target. A quick run judges none. */
    public static boolean run(List<String> names, BenchSetup setup, PrintWriter out)
            throws IOException, InterruptedException {
        Map<String, Part> parts = new LinkedHashMap<>();
        for (String name : names) {
            if (!PARTS.containsKey(name)) {
                throw new InputException(
                        "the bench has no part " + UserText.quote(name) + "; " + UserText.suggest(name, names()));
            }
            parts.put(name, PARTS.get(name));
        }
        return run(parts, setup, out);
    }

    static boolean run(Map<String, Part> parts, BenchSetup setup, PrintWriter out)
            throws IOException, InterruptedException {
        boolean met = true;
        out.printf(Locale.ROOT, COLUMNS, "", "result", "target", "what");
        out.flush();
        for (Map.Entry<String, Part> part : parts.entrySet()) {
            try {
                for (BenchFigure figure : part.getValue().measure(setup)) {
                    boolean judged = !setup.quick() && figure.target().isPresent();
                    met &= !(judged && figure.isMissed());
                    out.printf(
                            Locale.ROOT,
                            COLUMNS,
                            !judged ? "" : figure.isMissed() ? "MISSED" : "met",
                            figure.valueText(),
                            figure.targetText(),
                            figure.what() + ": " + figure.detail());
                }
            } catch (MissingInputException absent) {
                out.println("skipped " + part.getKey() + ": " + absent.getMessage());
            }
            out.flush();
        }
        return met;
    }
}
