package org.merp.faults.schedule;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.merp.core.flow.FlowKey;
import org.merp.sim.engine.Timer;
import org.merp.transport.protocol.HostScheduler;
import org.merp.transport.protocol.ReceiveScheduler;
import org.merp.transport.protocol.Receiver;
import org.merp.transport.protocol.Sender;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.TransferStatus;

/** A host with the production senders and receivers, which it feeds as the UDP runtime does. */
final class VirtualHost implements HostScheduler.Output<VirtualTransfer> {
    private record Reception(Receiver receiver, byte[] bytes, ReceiveScheduler.Place place) {}

    final String name;
    final int ip;

    /** How many faults are keeping it switched off. */
    int outages;

    private final VirtualNetwork world;
    private final HostScheduler<VirtualTransfer> scheduler;
    private final Timer timer;
    private final Timer roundTimer;
    private ReceiveScheduler link;
    private final Map<Integer, VirtualTransfer> sendingByPort = new LinkedHashMap<>();
    private final Map<Integer, Reception> receivingById = new HashMap<>();

    VirtualHost(VirtualNetwork world, String name, int ip) {
        this.world = world;
        this.name = name;
        this.ip = ip;
        scheduler = new HostScheduler<>(world.transport, this, 0);
        timer = new Timer(world.clock, this::pump);
        link = new ReceiveScheduler(world.transport, 0);
        roundTimer = new Timer(world.clock, this::endRound);
    }

    void start(VirtualTransfer flow) {
        flow.senderVanished = outages > 0;
        if (!flow.senderVanished) {
            flow.sender = new Sender(
                    world.register(flow),
                    flow.content.length,
                    flow.deadlineNanos,
                    world.transport,
                    world.clock.nowNanos());
            flow.sender.tryWhole(0);
            sendingByPort.put(flow.key.sourcePort(), flow);
            scheduler.add(flow.sender, flow);
            pump();
        }
    }

    /** Loses all its flows, and tells nobody. */
    void crash() {
        for (VirtualTransfer flow : sendingByPort.values()) {
            flow.senderVanished = true;
            scheduler.remove(flow.sender);
        }
        sendingByPort.clear();
        receivingById.keySet().forEach(id -> world.transfer(id).receiverVanished = true);
        receivingById.clear();
        link = new ReceiveScheduler(world.transport, world.clock.nowNanos());
    }

    void transmit(VirtualFrame frame) {
        world.cable(world.cabling.linksFrom(name).get(0)).send(frame);
    }

    void receive(VirtualFrame frame) {
        if (outages > 0 || !frame.isDatagram() || frame.key().destinationIp() != ip) {
            return;
        }
        Header header = frame.header().orElse(null);
        if (header == null) {
            world.note("damaged datagrams dropped");
        } else if (!header.type.isAnswer()) {
            take(header, frame);
        } else if (sendingByPort.containsKey(frame.key().destinationPort())) {
            sendingByPort.get(frame.key().destinationPort()).sender.receive(header, world.clock.nowNanos());
            pump();
        }
    }

    @Override
    public void send(VirtualTransfer flow, Header header) {
        transmit(flow.frame(header));
    }

    @Override
    public void ended(VirtualTransfer flow) {
        sendingByPort.remove(flow.key.sourcePort());
        if (!flow.isConfirmed()) {
            send(flow, flow.sender.abandon(world.clock.nowNanos()));
        }
    }

    private void take(Header packet, VirtualFrame frame) {
        FlowKey back = frame.key().reverse();
        if (packet.type == PacketType.SYN || packet.isWhole()) {
            receivingById.computeIfAbsent(
                    packet.transferId,
                    id -> new Reception(new Receiver(packet), new byte[(int) packet.sizeBytes], link.place(question -> {
                        world.note("parked flows called");
                        answer(receivingById.get(id), question, back);
                    })));
        }
        Reception flow = receivingById.get(packet.transferId);
        if (flow == null) {
            return;
        }
        flow.place.hear(packet, world.clock.nowNanos());
        if (flow.receiver.accept(packet)) {
            System.arraycopy(frame.payload(), 0, flow.bytes, (int) packet.offsetBytes(), packet.dataBytes());
            if (flow.receiver.isComplete()) {
                flow.receiver.conclude(TransferStatus.OK);
                world.transfer(packet.transferId).stored = flow.bytes;
            }
        }
        if (flow.receiver.isComplete() || packet.has(Header.ABANDON)) {
            flow.place.leave(world.clock.nowNanos());
        }
        answer(flow, packet, back);
        roundTimer.setAt(link.nextNanos());
    }

    private void answer(Reception flow, Header packet, FlowKey back) {
        Header answer = flow.receiver.answer(packet);
        if (answer != null) {
            flow.place.restrict(answer);
            transmit(VirtualFrame.of(back, answer, new byte[0]));
        }
    }

    private void endRound() {
        link.poll(world.clock.nowNanos());
        roundTimer.setAt(link.nextNanos());
    }

    private void pump() {
        timer.setAt(scheduler.poll(world.clock.nowNanos()) ? 0 : scheduler.nextNanos());
    }
}
