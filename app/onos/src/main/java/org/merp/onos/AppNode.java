package org.merp.onos;

import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import org.merp.control.packet.FrameCodec;
import org.merp.control.packet.LldpProbes;
import org.merp.control.packet.ParsedFrame;
import org.merp.onos.cluster.ShardElection;
import org.merp.onos.cluster.ShardForwarder;
import org.merp.onos.driver.PipeconfHandover;
import org.merp.onos.driver.PortStatisticsPoller;
import org.merp.onos.host.AddressLearner;
import org.merp.onos.link.ProbingLinkProvider;
import org.merp.onos.link.SwitchEchoes;
import org.merp.onos.platform.DscpSerialization;
import org.merp.onos.platform.OnosServices;
import org.merp.onos.platform.PacketCookies;
import org.merp.onos.rule.RemovalWatcher;
import org.merp.onos.settings.AppSettings;
import org.onosproject.cluster.ClusterMetadata;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.packet.InboundPacket;
import org.onosproject.net.packet.PacketContext;
import org.onosproject.net.packet.PacketProcessor;
import org.slf4j.LoggerFactory;

/** All that the app runs on one node of the cluster. */
final class AppNode implements AutoCloseable {
    private final OnosServices onos;
    private final ApplicationId app;
    private final LldpProbes probes;
    private final SwitchEchoes echoes;
    private final ProbingLinkProvider links;
    private final AddressLearner addresses;
    private final PipeconfHandover handover;
    private final RemovalWatcher removals;
    private final PortStatisticsPoller statistics;
    private final ShardElection candidate;
    private final ShardForwarder forwarder;
    private final PacketProcessor processor = this::process;

    AppNode(OnosServices onos, ApplicationId app, AppSettings settings) {
        this.onos = onos;
        this.app = app;
        DscpSerialization.install(onos.flowRuleStore);
        probes = new LldpProbes(secret(onos.metadata.getClusterMetadata()));
        echoes = new SwitchEchoes(onos, probes);
        links = new ProbingLinkProvider(onos, probes, echoes);
        addresses = new AddressLearner(onos);
        handover = new PipeconfHandover(onos);
        removals = new RemovalWatcher(onos, app);
        statistics = new PortStatisticsPoller(onos);
        candidate = new ShardElection(onos, app, echoes, settings);
        forwarder = new ShardForwarder(onos, candidate);
        onos.packets.addProcessor(processor, PacketProcessor.director(0));
    }

    void setSettings(AppSettings settings) {
        candidate.setSettings(settings);
    }

    CompletableFuture<String> ask(String query) {
        return forwarder.ask(query);
    }

    @Override
    public void close() {
        onos.packets.removeProcessor(processor);
        forwarder.close();
        candidate.close();
        statistics.close();
        removals.close();
        handover.close();
        addresses.close();
        links.close();
        echoes.close();
    }

    private static String secret(ClusterMetadata cluster) {
        if (cluster.getClusterSecret() != null) {
            return cluster.getClusterSecret();
        }
        LoggerFactory.getLogger(AppNode.class)
                .warn("cluster.json has no clusterSecret, so a host that knows the cluster's name can forge probes");
        return String.valueOf(cluster.getName());
    }

    /** Runs on ONOS's threads, so it only hands the packet on. */
    private void process(PacketContext context) {
        InboundPacket packet = context.inPacket();
        ByteBuffer data = packet.unparsed().duplicate().rewind();
        byte[] frame = new byte[data.remaining()];
        data.get(frame);
        ParsedFrame parsed = FrameCodec.parse(frame, probes);
        if (PacketCookies.isPortDown(packet)) {
            context.block();
            links.portDown(packet.receivedFrom());
        } else if (parsed instanceof ParsedFrame.Probe) {
            context.block();
            ParsedFrame.Probe probe = (ParsedFrame.Probe) parsed;
            if (SwitchEchoes.isEcho(probe)) {
                echoes.heard(probe);
            } else {
                links.heard(probe, packet.receivedFrom());
            }
        } else if (!(parsed instanceof ParsedFrame.Foreign) && isApps(packet)) {
            // The switch has sent it on, or the leader will. An app that did so too would double it.
            context.block();
            if (parsed instanceof ParsedFrame.Traffic) {
                addresses.heard((ParsedFrame.Traffic) parsed, packet.receivedFrom());
            } else if (parsed instanceof ParsedFrame.Report) {
                addresses.heard(((ParsedFrame.Report) parsed).traffic(), packet.receivedFrom());
            }
            forwarder.pass(
                    packet.receivedFrom(),
                    frame,
                    parsed instanceof ParsedFrame.Report,
                    !PacketCookies.isUnrouted(packet));
        }
    }

    private boolean isApps(InboundPacket packet) {
        return links.runs(packet.receivedFrom().deviceId()) && !PacketCookies.isOtherApps(packet, app);
    }
}
