package org.merp.bench.forwarding;

import com.google.common.io.Resources;
import com.google.common.math.Quantiles;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.merp.bench.measure.BenchFigure;
import org.merp.bench.measure.BenchSetup;
import org.merp.bench.measure.BenchWorkspace;
import org.merp.bench.measure.MissingInputException;
import org.merp.linuxswitch.kernel.KernelProgram;
import org.merp.text.QuantityText;

/** The packets a second of the kernel's switch, over those of a minimal eBPF forwarder and of BMv2. */
public final class SwitchSpeed {
    private static final List<String> ISOLATE =
            List.of("unshare --net --pid --fork --kill-child --mount-proc".split(" ", -1));

    private SwitchSpeed() {}

    public static List<BenchFigure> measure(BenchSetup setup)
            throws MissingInputException, IOException, InterruptedException {
        try {
            KernelProgram.load(0, List.of()).close();
        } catch (IOException refused) {
            throw new MissingInputException(refused.getMessage());
        }
        try (BenchWorkspace workspace = BenchWorkspace.temporary()) {
            setup.progress().accept("The kernel's switch beside other forwarders");
            List<String> command = new ArrayList<>(ISOLATE);
            command.addAll(setup.merp().subList(0, setup.merp().size() - 1));
            Files.write(
                    workspace.file("minimal.o"),
                    Resources.toByteArray(Resources.getResource(SwitchSpeed.class, "minimal.o")));
            String output = workspace
                    .start("the forwarders", command, ForwarderRace.class.getName(), setup.size(1000, 20), hasBmv2())
                    .await()
                    .output();
            List<BenchFigure> figures = new ArrayList<>();
            figures.add(over(output, ForwarderRace.MINIMAL, "a minimal eBPF forwarder's, with the same queues")
                    .atLeast(0.7));
            figures.add(over(output, ForwarderRace.BARE, "that forwarder's without queues"));
            if (hasBmv2()) {
                figures.add(over(output, ForwarderRace.BMV2, "BMv2's").atLeast(20));
            } else {
                setup.progress().accept("skipped BMv2: simple_switch_grpc is not on the PATH");
            }
            return figures;
        }
    }

    private static boolean hasBmv2() {
        try {
            BenchWorkspace.require("simple_switch_grpc", "p4lang-bmv2");
            return true;
        } catch (MissingInputException absent) {
            return false;
        }
    }

    private static BenchFigure over(String output, String other, String whose) {
        double ours = median(output, ForwarderRace.MERP);
        double theirs = median(output, other);
        return BenchFigure.of(
                "The kernel switch's packets a second over " + whose,
                ours / theirs,
                BenchFigure.TIMES,
                QuantityText.count(Math.round(ours)) + " against " + QuantityText.count(Math.round(theirs)));
    }

    private static double median(String output, String forwarder) {
        return Quantiles.median()
                .compute(output.lines()
                        .filter(line -> line.startsWith(forwarder + " "))
                        .mapToDouble(line -> Double.parseDouble(line.substring(forwarder.length())))
                        .toArray());
    }
}
