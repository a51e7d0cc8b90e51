package org.merp.dataplane.p4;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.merp.pipeconf.Forwarding;
import org.merp.pipeconf.P4Names;
import org.merp.pipeconf.PacketIo;
import org.merp.pipeconf.Pipeconf;
import org.merp.pipeconf.Reason;
import org.merp.pipeconf.Scheduling;
import org.merp.transport.congestion.MarkThreshold;
import org.merp.transport.pipeline.PortProfile;
import org.merp.transport.pipeline.QueueMap;
import p4.v1.P4RuntimeOuterClass.Entity;

/** All that a P4 switch needs to schedule packets by itself and to reach the controller, whatever the flows. */
public final class FastPathSetup {
    /** The most reports that a switch copies to the controller. */
    public static final long REPORTS_PER_SECOND = 5000;

    private static final long OTHER_COPIES_PER_SECOND = 1000;
    private static final long BURST_PACKETS = 500;
    private static final int FAT_TREE_HOPS = 6;
    private static final long MOST_THRESHOLD_BYTES = (1L << P4Names.REPORT_FROM_SIZE_BYTES.bits()) - 1;

    private final P4Pipeline pipeline;
    private final long rttNanos;
    private final List<Entity> queueRows;
    private final List<Entity> dscpRows;

    /** Takes the fabric's round trip, which sets how long a silent flow keeps its rank. */
    public FastPathSetup(P4Pipeline pipeline, long rttNanos, QueueMap queues) {
        this.pipeline = pipeline;
        this.rttNanos = rttNanos;
        queueRows = Scheduling.queues(queues).stream().map(P4Entities::of).collect(Collectors.toList());
        dscpRows = Scheduling.dscpsOnly(queues).stream().map(P4Entities::of).collect(Collectors.toList());
    }

    /** The part that never changes: the way and the limits of copies to the controller. */
    public List<Entity> fixed(long switchId) {
        List<Entity> entities = new ArrayList<>(List.of(
                PacketIo.copyLimit(pipeline.copyMeter(), Reason.REPORT, REPORTS_PER_SECOND, BURST_PACKETS),
                PacketIo.copyLimit(pipeline.copyMeter(), Reason.STRANGER, OTHER_COPIES_PER_SECOND, BURST_PACKETS),
                PacketIo.copyLimit(pipeline.copyMeter(), Reason.UNROUTED, OTHER_COPIES_PER_SECOND, BURST_PACKETS)));
        entities.addAll(pipeline.fixed(switchId));
        return entities;
    }

    /** The queue map, each port's profile, the sizes below which flows are not reported, and the use of labels. */
    public List<Entity> tuned(Map<Integer, Long> rateBpsByPort, FastPathTuning tuning) {
        List<Entity> entities = new ArrayList<>(tuning.oneQueue() ? dscpRows : queueRows);
        long rtt = possibleRttNanos(tuning.hostRateBps());
        Map<Integer, PortProfile> profiles = new TreeMap<>();
        rateBpsByPort.forEach((port, rateBps) -> profiles.put(
                port,
                new PortProfile(
                        tuning.rateBps(port, rateBps),
                        tuning.hostRateBps(),
                        rtt,
                        Pipeconf.TICK_NANOS,
                        tuning.rates())));
        pipeline.profiles(profiles, rtt).forEach(row -> entities.add(P4Entities.of(row)));
        pipeline.thresholds(
                        Math.min(tuning.reportThresholdBytes(), MOST_THRESHOLD_BYTES),
                        Math.min(tuning.finThresholdBytes(), MOST_THRESHOLD_BYTES))
                .forEach(row -> entities.add(P4Entities.of(row)));
        entities.add(P4Entities.of(Forwarding.labels(tuning.labelledPaths())));
        return entities;
    }

    /**
     * A packet crosses at least two links. A shorter round trip is the default on slow links, where a flow would lose
     * its rank between two of its own packets, so a fat-tree's is taken.
     */
    private long possibleRttNanos(long hostRateBps) {
        long packetNanos = MarkThreshold.PACKET_BYTES * 8_000_000_000L / hostRateBps;
        return rttNanos < 2 * packetNanos ? FAT_TREE_HOPS * packetNanos : rttNanos;
    }
}
