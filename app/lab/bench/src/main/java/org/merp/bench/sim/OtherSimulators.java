package org.merp.bench.sim;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.merp.bench.measure.BenchFigure;
import org.merp.bench.measure.BenchSetup;
import org.merp.bench.measure.BenchWorkspace;
import org.merp.bench.measure.ChildProcess;
import org.merp.bench.measure.MissingInputException;
import org.merp.text.QuantityText;

/** The packets that hosts send for each second of processor time, here and in another simulator, on one TCP job. */
public final class OtherSimulators {
    private static final Pattern RESULT = Pattern.compile("(?m)^finished (\\d{1,18}) (\\d{1,18})$");

    /** Each TCP retransmits a little differently. Beyond this, the two did not do the same work. */
    private static final double PACKET_TOLERANCE = 0.1;

    private static final String SENT = "packets_sent";

    private OtherSimulators() {}

    public static List<BenchFigure> ns2(BenchSetup setup)
            throws MissingInputException, IOException, InterruptedException {
        BenchWorkspace.require("ns", "ns2");
        try (BenchWorkspace workspace = BenchWorkspace.temporary();
                InputStream script = OtherSimulators.class.getResourceAsStream("job.tcl")) {
            Files.copy(script, workspace.file("job.tcl"));
            List<String> ns = List.of("ns", "job.tcl");
            return List.of(
                    compare(setup, workspace, "ns-2", ns, TcpJob.ofShortFlows(setup.size(10_000, 10)))
                            .atLeast(4),
                    compare(setup, workspace, "ns-2", ns, TcpJob.ofLongFlows(setup.size(10_000, 1) * 1_000_000L))
                            .atLeast(6));
        }
    }

    public static List<BenchFigure> htsim(BenchSetup setup)
            throws MissingInputException, IOException, InterruptedException {
        Path program = setup.htsim().orElseThrow(() -> new MissingInputException("no program was given with --htsim"));
        try (BenchWorkspace workspace = BenchWorkspace.temporary()) {
            return List.of(compare(
                            setup,
                            workspace,
                            "htsim",
                            List.of(program.toString()),
                            TcpJob.ofShortFlows(setup.size(50_000, 10)))
                    .atLeast(2));
        }
    }

    /** MERP does more for a packet than TCP, and no other simulator has it. */
    public static List<BenchFigure> merp(BenchSetup setup)
            throws MissingInputException, IOException, InterruptedException {
        TcpJob job = TcpJob.ofShortFlows(setup.size(10_000, 10));
        String what = "Simulator's packets a second under merp over newreno, " + QuantityText.count(job.flows.size())
                + " flows";
        setup.progress().accept(what);
        try (BenchWorkspace workspace = BenchWorkspace.temporary()) {
            SimulatorProcess merp = simulate(setup, workspace, job, "merp");
            SimulatorProcess tcp = simulate(setup, workspace, job, "newreno");
            return List.of(BenchFigure.of(
                    what,
                    (double) merp.count(SENT)
                            / merp.usage().cpuNanos()
                            * tcp.usage().cpuNanos()
                            / tcp.count(SENT),
                    BenchFigure.TIMES,
                    pace(merp.count(SENT), merp.usage()) + " against " + pace(tcp.count(SENT), tcp.usage())));
        }
    }

    private static SimulatorProcess simulate(BenchSetup setup, BenchWorkspace workspace, TcpJob job, String scheme)
            throws IOException, InterruptedException {
        Path trace = job.writeFlows(workspace.file("flows.csv"));
        return SimulatorProcess.run(
                setup, workspace, "--topology", job.scenario.topology(), "--flows", trace, "--scheme", scheme);
    }

    private static BenchFigure compare(
            BenchSetup setup, BenchWorkspace workspace, String name, List<String> command, TcpJob job)
            throws IOException, InterruptedException {
        int flows = job.flows.size();
        String what = "Simulator's packets a second over " + name + "'s, " + QuantityText.count(flows) + " TCP flows";
        setup.progress().accept(what);
        ChildProcess peer = workspace.start(name, command, job.writeJob(workspace.file("job")));
        ChildProcess.Usage theirs = peer.await();
        MatchResult result = peer.awaitOutput(RESULT);
        SimulatorProcess.checkFinished(name, Long.parseLong(result.group(1)), flows);
        long theirPackets = Long.parseLong(result.group(2));

        SimulatorProcess ours = simulate(setup, workspace, job, "newreno");
        long ourPackets = ours.count(SENT);
        if (Math.abs(theirPackets - ourPackets) > PACKET_TOLERANCE * ourPackets) {
            throw new IOException(name + " sent " + QuantityText.count(theirPackets) + " packets and merp sim "
                    + QuantityText.count(ourPackets) + ", which is not the same work");
        }
        double ratio = (double) ourPackets / ours.usage().cpuNanos() * theirs.cpuNanos() / theirPackets;
        return BenchFigure.of(
                what,
                ratio,
                BenchFigure.TIMES,
                pace(ourPackets, ours.usage()) + " against " + pace(theirPackets, theirs));
    }

    private static String pace(long packets, ChildProcess.Usage usage) {
        return QuantityText.number(packets / 1e6) + " million in " + QuantityText.time((double) usage.cpuNanos());
    }
}
