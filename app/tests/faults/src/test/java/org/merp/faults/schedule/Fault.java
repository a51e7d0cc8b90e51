package org.merp.faults.schedule;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.merp.core.network.Link;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;
import org.merp.transport.wire.PacketType;

/** What can go wrong. Each picks its own place and strength, and several may overlap. */
enum Fault {
    LOSS(world -> impair(world, "frames lost", (frame, onwards) -> {})),
    DUPLICATION(world -> impair(world, "frames duplicated", (frame, onwards) -> {
        VirtualFrame copy = frame.copy();
        world.clock.after(world.between(1, Fault.LATEST_FRAME_NANOS), () -> onwards.accept(copy));
        onwards.accept(frame);
    })),
    REORDERING(world -> impair(world, "frames delayed", (frame, onwards) -> {
        world.clock.after(world.between(100_000, Fault.LATEST_FRAME_NANOS), () -> onwards.accept(frame));
    })),
    CORRUPTION(world -> impair(world, "frames corrupted", (frame, onwards) -> onwards.accept(corrupt(world, frame)))),
    LOST_SYN(world -> loseAll(world, world.anyOf(List.of(PacketType.SYN, PacketType.SYNACK)))),
    LOST_FIN(world -> loseAll(world, world.anyOf(List.of(PacketType.FIN, PacketType.FINACK)))),
    STALE_REPORTS(Fault::repeatReports),
    LINK_FLAP(Fault::cutLink),
    SWITCH_RESTART(world -> onSwitches(world, device -> {
        device.outages++;
        device.crash();
        return () -> device.outages--;
    })),
    SWITCH_DISCONNECTION(world -> onSwitches(world, device -> {
        device.disconnections++;
        device.disconnect();
        return () -> device.disconnections--;
    })),
    CONTROLLER_RESTART(world -> kill(world, world.cluster.nodes)),
    SHARD_LOST(world -> kill(world, List.of(world.anyOf(world.cluster.nodes)))),
    SHARD_SPLIT_OFF(world -> {
        VirtualCluster.Node node = world.anyOf(world.cluster.nodes);
        node.splits++;
        return () -> node.splits--;
    }),
    SHARD_DOUBLED(world -> {
        VirtualCluster.Node node = world.anyOf(world.cluster.nodes);
        node.doublings++;
        return () -> node.doublings--;
    }),
    BAD_SHARD_MESSAGES(world -> {
        world.cluster.lossChance = world.random.nextDouble();
        world.cluster.mostDelayNanos = world.between(5_000_000, Fault.LATEST_FRAME_NANOS);
        return () -> {
            world.cluster.lossChance = 0;
            world.cluster.mostDelayNanos = ControlChannel.DELAY_NANOS;
        };
    }),
    LATE_RULES(world -> onSwitches(world, device -> {
        device.writeDelayNanos = world.between(5_000_000, Fault.LATEST_FRAME_NANOS);
        return () -> device.writeDelayNanos = ControlChannel.DELAY_NANOS;
    })),
    REFUSED_RULES(world -> onSwitches(world, device -> {
        device.refusalChance = world.random.nextDouble(0.2, 1);
        return () -> device.refusalChance = 0;
    })),
    FULL_SWITCH_TABLE(world -> onSwitches(world, device -> {
        device.mostFlowEntries = world.random.nextInt(3);
        return () -> device.mostFlowEntries = Integer.MAX_VALUE;
    })),
    FULL_CONTROLLER_TABLE(world -> {
        limitTable(world, world.random.nextInt(3));
        return () -> limitTable(world, world.scheduling.tableLimit());
    }),
    VANISHING_PEER(world -> {
        VirtualHost host = world.random.nextBoolean() ? world.hosts.get(0) : world.anyOf(world.hosts);
        host.outages++;
        host.crash();
        return () -> host.outages--;
    });

    /** The longest that a frame or a write is held up, and that a switch waits before it dials again. */
    static final long LATEST_FRAME_NANOS = 500_000_000;

    private final Function<VirtualNetwork, Runnable> start;

    Fault(Function<VirtualNetwork, Runnable> start) {
        this.start = start;
    }

    /** Returns what ends it. */
    Runnable start(VirtualNetwork world) {
        return start.apply(world);
    }

    /** Does something to a share of the frames: to few on every cable, or to many on one. */
    private static Runnable impair(VirtualNetwork world, String event, VirtualCable.Impairment effect) {
        boolean everywhere = world.random.nextInt(4) > 0;
        double chance = everywhere ? world.between(10, 300) / 1e3 : world.random.nextDouble(0.05, 0.9);
        return onCables(everywhere ? world.cables() : List.of(world.anyOf(world.cables())), (frame, onwards) -> {
            if (world.random.nextDouble() < chance) {
                world.note(event);
                effect.carry(frame, onwards);
            } else {
                onwards.accept(frame);
            }
        });
    }

    /** No UDP checksum stands in the way, so damage to the fields that switches may write is believed. */
    private static VirtualFrame corrupt(VirtualNetwork world, VirtualFrame frame) {
        int from = frame.isDatagram() ? VirtualFrame.DATAGRAM_AT : VirtualFrame.ETHERNET_BYTES;
        int to = frame.isDatagram() && world.random.nextBoolean() ? from + HeaderCodec.BYTES : frame.bytes().length;
        frame.bytes()[world.random.nextInt(from, to)] ^= (byte) world.random.nextInt(1, 256);
        return frame;
    }

    private static Runnable loseAll(VirtualNetwork world, PacketType type) {
        // After the first switch, the controller has seen what the other end never does.
        boolean atFirstHop = world.random.nextBoolean();
        List<VirtualCable> cables = world.cables().stream()
                .filter(cable -> world.cabling.isHost(atFirstHop ? cable.link.from() : cable.link.to()))
                .toList();
        return onCables(cables, (frame, onwards) -> {
            if (frame.header().filter(header -> header.type == type).isPresent()) {
                world.note("handshake packets lost");
            } else {
                onwards.accept(frame);
            }
        });
    }

    /** Repeats reports much later, when the receiver or the controller may have finished or forgotten their flows. */
    private static Runnable repeatReports(VirtualNetwork world) {
        List<VirtualCable> uplinks = world.cables().stream()
                .filter(cable -> world.cabling.isHost(cable.link.from()))
                .toList();
        return onCables(uplinks, (frame, onwards) -> {
            if (frame.header().filter(header -> header.has(Header.REPORT)).isPresent()) {
                VirtualFrame copy = frame.copy();
                world.note("frames duplicated");
                world.clock.after(world.random.nextLong(LATEST_FRAME_NANOS), () -> onwards.accept(copy));
            }
            onwards.accept(frame);
        });
    }

    private static Runnable onCables(List<VirtualCable> cables, VirtualCable.Impairment impairment) {
        cables.forEach(cable -> cable.impairments.add(impairment));
        return () -> cables.forEach(cable -> cable.impairments.remove(impairment));
    }

    private static Runnable cutLink(VirtualNetwork world) {
        Link link = world.anyOf(world.cables()).link;
        boolean losesCarrier = world.random.nextBoolean();
        Consumer<Integer> cut = change -> List.of(link, link.reverse()).forEach(direction -> {
            world.cable(direction).cuts += change;
            if (losesCarrier) {
                boolean changed = change > 0 ? world.unplugged.add(direction) : world.unplugged.remove(direction);
                if (changed && !world.cabling.isHost(direction.from())) {
                    world.switches.get(direction.from()).carrierChanged(direction);
                }
            }
        });
        cut.accept(1);
        return () -> cut.accept(-1);
    }

    /** Applies to one switch, or to all. */
    private static Runnable onSwitches(VirtualNetwork world, Function<VirtualSwitch, Runnable> fault) {
        List<VirtualSwitch> all = List.copyOf(world.switches.values());
        List<VirtualSwitch> chosen = world.random.nextInt(3) == 0 ? all : List.of(world.anyOf(all));
        List<Runnable> endings = chosen.stream().map(fault).toList();
        return () -> {
            endings.forEach(Runnable::run);
            chosen.forEach(device -> redial(world, device));
        };
    }

    private static Runnable kill(VirtualNetwork world, List<VirtualCluster.Node> nodes) {
        nodes.forEach(VirtualCluster.Node::kill);
        return () -> {
            nodes.forEach(VirtualCluster.Node::restart);
            world.switches.values().forEach(device -> redial(world, device));
        };
    }

    private static void redial(VirtualNetwork world, VirtualSwitch device) {
        world.clock.after(world.between(1_000_000, LATEST_FRAME_NANOS), device::dial);
    }

    private static void limitTable(VirtualNetwork world, int flows) {
        world.cluster.planes().forEach(live -> live.setSettings(live.settings().withTableLimit(flows)));
    }
}
