package org.merp.cli.experiment;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.DoubleToLongFunction;
import org.merp.experiment.InputException;
import org.merp.experiment.result.SortedSample;
import org.merp.experiment.workload.Flow;
import org.merp.experiment.workload.NamedDistributions;
import org.merp.experiment.workload.ReadOptions;
import org.merp.experiment.workload.SizeDistribution;
import org.merp.experiment.workload.Trace;
import org.merp.experiment.workload.WorkloadFile;
import org.merp.text.QuantityText;
import org.merp.text.UserText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code merp workload}: shows how a file of traffic is read, without running anything. */
@Command(
        name = "workload",
        description = "Show the mean size of a size distribution, flow CSV or trace, and how the file was read.",
        footer = {
            "%nExamples:",
            "  merp workload websearch.txt",
            "  merp workload sizes.txt --size-unit 1460B --interpolation step"
        })
public final class WorkloadCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "The file, or pareto:SHAPE:MEAN or uniform:MIN:MAX.")
    private String file;

    @Mixin
    private final ReadingOptions reading = new ReadingOptions();

    @Override
    public void run() {
        PrintWriter out = spec.commandLine().getOut();
        if (NamedDistributions.isFormula(file)) {
            if (!reading.options().equals(ReadOptions.NONE)) {
                throw new InputException("a size unit, time unit or interpolation applies only to a file");
            }
            SizeDistribution sizes = NamedDistributions.parse(file);
            out.println("mean_bytes " + Math.round(sizes.meanBytes()));
            printSizes(out, sizes::sizeAt);
            return;
        }
        WorkloadFile read = WorkloadFile.read(UserText.path(Path.of(""), file), reading.options());
        out.println("mean_bytes " + Math.round(read.meanBytes()));
        if (read instanceof Trace trace) {
            printFlows(out, trace.flows());
        } else if (read instanceof SizeDistribution sizes) {
            printSizes(out, sizes::sizeAt);
        }
        out.println();
        out.println("Read as " + read.format() + ", for " + (read instanceof Trace ? "--flows." : "--workload."));
        read.notes().forEach(out::println);
    }

    private static void printFlows(PrintWriter out, List<Flow> flows) {
        SortedSample sizes = new SortedSample(flows.stream().mapToDouble(flow -> (double) flow.sizeBytes()));
        printSizes(out, quantile -> (long) sizes.quantile(quantile));
        LongSummaryStatistics starts =
                flows.stream().mapToLong(Flow::startNanos).summaryStatistics();
        out.println("flows " + flows.size());
        out.println("with_deadline "
                + flows.stream()
                        .filter(flow -> flow.deadlineNanos().isPresent())
                        .count());
        out.println("waiting "
                + flows.stream().filter(flow -> !flow.after().isEmpty()).count());
        out.println("coflows "
                + flows.stream()
                        .map(Flow::coflow)
                        .filter(name -> !name.isEmpty())
                        .distinct()
                        .count());
        out.println("endless " + flows.stream().filter(Flow::isEndless).count());
        out.println("hosts_needed " + Trace.hostsNeeded(flows));
        out.println("first_start_s " + QuantityText.seconds(starts.getMin()));
        out.println("last_start_s " + QuantityText.seconds(starts.getMax()));
    }

    private static void printSizes(PrintWriter out, DoubleToLongFunction sizeAt) {
        out.println("median_bytes " + sizeAt.applyAsLong(0.5));
        out.println("p99_bytes " + sizeAt.applyAsLong(0.99));
        out.println("max_bytes " + sizeAt.applyAsLong(Math.nextDown(1.0)));
    }
}
