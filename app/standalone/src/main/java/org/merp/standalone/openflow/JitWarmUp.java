package org.merp.standalone.openflow;

import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.merp.control.packet.FrameCodec;
import org.merp.control.packet.LldpProbes;
import org.merp.control.packet.ParsedFrame;
import org.merp.core.flow.FlowKey;
import org.merp.core.network.Network;
import org.merp.core.scheduler.FlowRule;
import org.merp.core.scheduler.Scheduler;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.dataplane.entry.EntryPlanner;
import org.merp.dataplane.entry.PlacedEntry;
import org.merp.dataplane.openflow.MeterPool;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;
import org.merp.transport.wire.PacketType;
import org.projectfloodlight.openflow.protocol.OFMessage;

/** Takes made-up flows from report to OpenFlow bytes and discards them, so no real flow waits for classes to load. */
final class JitWarmUp {
    private static final int FLOWS = 50;
    private static final long RATE_BPS = 1_000_000;
    private static final long SIZE_BYTES = 1_000_000;

    private JitWarmUp() {}

    static void run() {
        Network.Builder builder = Network.builder()
                .addHost("from")
                .addHost("to")
                .addSwitch("left")
                .addSwitch("right");
        builder.connect("from", "left", RATE_BPS, 0).connect("right", "to", RATE_BPS, 0);
        Network network = builder.connect("left", "right", RATE_BPS, 0)
                .connect("left", "right", RATE_BPS, 0)
                .build();
        Scheduler scheduler = new Scheduler(network, SchedulerSettings.defaults());
        Consumer<OFMessage> discard =
                message -> OpenFlowCodec.encode(List.of(message)).release();
        EntryWriter writer =
                new EntryWriter(OptionalLong.empty(), new MeterAbilities(FLOWS, MeterPool.Units.BOTH, true), discard);
        LldpProbes probes = new LldpProbes();
        Header syn = new Header();
        syn.type = PacketType.SYN;
        syn.flags = Header.REPORT;
        syn.sizeBytes = SIZE_BYTES;
        syn.remainingBytes = SIZE_BYTES;
        syn.segmentBytes = 1000;
        for (int port = 1; port <= FLOWS; port++) {
            byte[] frame = FrameCodec.build(1, 2, new FlowKey(1, 2, port, port), syn, new byte[0]);
            ParsedFrame.Report report = (ParsedFrame.Report) FrameCodec.parse(frame, probes);
            scheduler.report(report.header().toReport(report.key(), "from", "to", HeaderCodec.WIRE_BYTES), port);
            scheduler.replan(port);
        }
        for (FlowRule rule : scheduler.rules()) {
            for (PlacedEntry placement : EntryPlanner.place(rule, network, false)) {
                writer.put(placement.entry());
                writer.delete(placement.entry());
            }
        }
    }
}
