package org.merp.bench.sim;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.merp.core.network.Link;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.topology.Topology;
import org.merp.experiment.workload.Flow;
import org.merp.sim.segment.Segments;
import org.merp.text.QuantityText;

/**
 * TCP flows of whole packets for several simulators to run. The network is a tree, so they all take the same paths, and
 * has the simulator's default links.
 */
final class TcpJob {
    private static final int VERSION = 1;
    private static final int SEGMENT_BYTES = Flow.PACKET_BYTES - Segments.TCP_HEADER_BYTES;

    // What the newreno scheme chooses on these networks.
    private static final int WINDOW_PACKETS = 100;
    private static final int MIN_RTO_ROUND_TRIPS = 20;

    private static final int LONG_FLOWS = 4;

    final Scenario scenario;
    final List<Flow> flows;

    private TcpJob(ScenarioBuilder settings) {
        scenario = settings.build();
        flows = scenario.flows(1);
    }

    static TcpJob ofShortFlows(int count) {
        return new TcpJob(Scenario.builder()
                .topology(Topology.parse("tree:8x8"))
                .workload("uniform:100KB:2MB")
                .load(0.6)
                .count(count));
    }

    /** Four flows across a star, each between hosts of its own. */
    static TcpJob ofLongFlows(long sizeBytes) {
        List<Flow> flows = IntStream.rangeClosed(1, LONG_FLOWS)
                .mapToObj(flow -> new Flow("f" + flow, "h" + flow, "h" + (LONG_FLOWS + flow), sizeBytes, 0))
                .toList();
        return new TcpJob(Scenario.builder()
                .topology(Topology.parse("star:" + 2 * LONG_FLOWS))
                .flows(flows));
    }

    /** For {@code merp sim --flows}. */
    Path writeFlows(Path file) throws IOException {
        List<String> lines = new ArrayList<>(List.of("id,src,dst,size_bytes,start_s"));
        for (Flow flow : flows) {
            String sizeBytes = Long.toString(packets(flow) * SEGMENT_BYTES);
            lines.add(String.join(
                    ",", flow.id(), flow.src(), flow.dst(), sizeBytes, QuantityText.seconds(flow.startNanos())));
        }
        return Files.write(file, lines);
    }

    /** For the other simulators. docs/performance.md has the format. */
    Path writeJob(Path file) throws IOException {
        List<String> lines = new ArrayList<>();
        lines.add("version " + VERSION);
        lines.add("network " + scenario.rateBps() + " " + scenario.delayNanos() + " " + scenario.bufferPackets() + " "
                + WINDOW_PACKETS + " "
                + MIN_RTO_ROUND_TRIPS
                        * scenario.longestPath().roundTripNanos(Flow.PACKET_BYTES, Segments.TCP_HEADER_BYTES));
        for (Link link : scenario.network().links()) {
            if (link.from().compareTo(link.to()) < 0) {
                lines.add("cable " + link.from() + " " + link.to());
            }
        }
        for (Flow flow : flows) {
            StringBuilder line =
                    new StringBuilder("flow " + flow.startNanos() + " " + packets(flow) + " " + flow.src());
            for (Link link : scenario.network()
                    .shortestPaths(flow.src(), flow.dst())
                    .get(0)
                    .links()) {
                line.append(' ').append(link.to());
            }
            lines.add(line.toString());
        }
        return Files.write(file, lines);
    }

    private static long packets(Flow flow) {
        return flow.sizeBytes() / SEGMENT_BYTES;
    }
}
