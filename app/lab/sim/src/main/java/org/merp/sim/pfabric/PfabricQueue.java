package org.merp.sim.pfabric;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.merp.sim.engine.Packet;
import org.merp.sim.engine.PacketQueue;
import org.merp.sim.engine.SimFlow;

/**
 * pFabric's port. It sends the earliest packet of the flow that has the most urgent packet, so a flow is never
 * reordered, and on overflow drops the latest packet of the least urgent flow. Acknowledgements go before all data.
 */
final class PfabricQueue implements PacketQueue {
    /** One flow's waiting packets. */
    private static final class Lane {
        final ArrayDeque<Packet> packets = new ArrayDeque<>();
        SimFlow flow;
        long remainingBytes;
    }

    private final ArrayDeque<Packet> acknowledgements = new ArrayDeque<>();
    private final List<Lane> lanes = new ArrayList<>();
    private final ArrayDeque<Lane> spare = new ArrayDeque<>();
    private final long capacityBytes;
    private long bytes;
    private int packets;

    PfabricQueue(long capacityBytes) {
        this.capacityBytes = capacityBytes;
    }

    @Override
    public void offer(Packet packet, Consumer<Packet> drop) {
        if (packet.forward) {
            Lane lane = laneOf(packet.flow);
            lane.packets.add(packet);
            lane.remainingBytes = Math.min(lane.remainingBytes, ((PfabricPacket) packet).remainingBytes);
        } else {
            acknowledgements.add(packet);
        }
        bytes += packet.bytes;
        packets++;
        while (bytes > capacityBytes) {
            drop.accept(taken(lanes.isEmpty() ? acknowledgements.removeLast() : removeLeastUrgent()));
        }
    }

    @Override
    public Packet remove() {
        return taken(acknowledgements.isEmpty() ? removeMostUrgent() : acknowledgements.remove());
    }

    @Override
    public int packets() {
        return packets;
    }

    private Lane laneOf(SimFlow flow) {
        for (int i = 0; i < lanes.size(); i++) {
            if (lanes.get(i).flow == flow) {
                return lanes.get(i);
            }
        }
        Lane lane = spare.isEmpty() ? new Lane() : spare.pop();
        lane.flow = flow;
        lane.remainingBytes = Long.MAX_VALUE;
        lanes.add(lane);
        return lane;
    }

    private Packet removeMostUrgent() {
        int best = 0;
        for (int i = 1; i < lanes.size(); i++) {
            if (lanes.get(i).remainingBytes < lanes.get(best).remainingBytes) {
                best = i;
            }
        }
        Packet packet = lanes.get(best).packets.removeFirst();
        retireIfEmpty(best);
        return packet;
    }

    private Packet removeLeastUrgent() {
        int worst = 0;
        for (int i = 1; i < lanes.size(); i++) {
            if (lanes.get(i).remainingBytes >= lanes.get(worst).remainingBytes) {
                worst = i;
            }
        }
        Packet packet = lanes.get(worst).packets.removeLast();
        retireIfEmpty(worst);
        return packet;
    }

    private void retireIfEmpty(int lane) {
        if (lanes.get(lane).packets.isEmpty()) {
            spare.push(lanes.remove(lane));
        }
    }

    private Packet taken(Packet packet) {
        bytes -= packet.bytes;
        packets--;
        return packet;
    }
}
