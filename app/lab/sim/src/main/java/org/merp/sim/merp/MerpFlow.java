package org.merp.sim.merp;

import java.util.SplittableRandom;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Urgency;
import org.merp.core.network.Network;
import org.merp.core.route.Ecmp;
import org.merp.sim.engine.Fabric;
import org.merp.sim.engine.Port;
import org.merp.sim.engine.Run;
import org.merp.sim.engine.SimFlow;
import org.merp.transport.protocol.ReceiveScheduler;
import org.merp.transport.protocol.Receiver;
import org.merp.transport.protocol.Sender;
import org.merp.transport.protocol.TransportSettings;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.TransferStatus;

/** The two ends of one flow. */
final class MerpFlow {
    private static final int SALT = 0x9e3779b9;

    final SimFlow flow;
    final Sender sender;
    final SimulatedSwitches switches;

    private final MerpMessage message;
    private final Run run;
    private final Fabric fabric;
    private final SimulatedHost host;
    private final SimulatedHost destination;
    private final int transferId;
    private final int headerBytes;
    private final ReceiveScheduler.Place place;
    private Receiver receiver;
    private Network routedOn;
    private int routedTurns;
    private Port[] route;
    private long dataPackets;
    private long probes;
    private boolean sentAll;

    MerpFlow(
            SimFlow flow,
            MerpMessage message,
            Run run,
            Fabric fabric,
            SimulatedSwitches switches,
            SimulatedHost host,
            SimulatedHost destination,
            TransportSettings settings) {
        this.flow = flow;
        this.message = message;
        this.run = run;
        this.fabric = fabric;
        this.switches = switches;
        this.host = host;
        this.destination = destination;
        headerBytes = settings.headerBytes();
        transferId = new SplittableRandom(flow.index).nextInt();
        sender = new Sender(transferId, flow.sizeBytes, flow.deadlineNanos, settings, flow.startNanos);
        sender.tryWhole(0);
        place = destination.arrivals.place(this::answer);
    }

    void send(Header header) {
        dataPackets += header.type == PacketType.DATA ? 1 : 0;
        probes += header.type == PacketType.DET ? 1 : 0;
        fabric.send(new MerpPacket(this, header, headerBytes));
        if (!sentAll && message.hasMore() && sender.hasSentAll()) {
            sentAll = true;
            message.startNext();
        }
    }

    void deliver(Header header) {
        if (header.type.isAnswer()) {
            sender.receive(header, run.clock().nowNanos());
            host.pump();
            return;
        }
        if (sender.isGivenUp()) {
            return;
        }
        long nowNanos = run.clock().nowNanos();
        if (receiver == null) {
            if (header.type != PacketType.SYN && !header.isWhole()) {
                return;
            }
            receiver = new Receiver(header);
        }
        place.hear(header, nowNanos);
        if (receiver.accept(header)) {
            dataPackets--;
            run.deliver(flow, header.dataBytes());
            if (receiver.isComplete()) {
                receiver.conclude(TransferStatus.OK);
                message.arrived(flow);
                place.leave(nowNanos);
            }
        }
        answer(header);
        destination.watchArrivals();
    }

    /** The equal-cost path that a label picks. The first label picks the path that every other scheme would have. */
    Port[] route(int label) {
        int turns = Urgency.labelOf(label - transferId);
        if (turns != routedTurns || routedOn != fabric.network()) {
            FlowKey key = flow.key;
            FlowKey salted = new FlowKey(
                    key.sourceIp() + turns * SALT, key.destinationIp(), key.sourcePort(), key.destinationPort());
            routedTurns = turns;
            routedOn = fabric.network();
            route = Ecmp.path(routedOn, flow.source, flow.destination, salted)
                    .map(fabric::route)
                    .orElse(null);
        }
        return route;
    }

    private void answer(Header packet) {
        Header answer = receiver.answer(packet);
        if (answer != null) {
            place.restrict(answer);
            send(answer);
        }
    }

    void ended() {
        if (sender.isGivenUp()) {
            send(sender.abandon(run.clock().nowNanos()));
            message.giveUp();
        }
        place.leave(run.clock().nowNanos());
        run.count("data_packets_wasted", dataPackets);
        run.count("probes", probes);
    }
}
