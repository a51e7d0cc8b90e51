package org.merp.faults.schedule;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.merp.control.loop.AttachedHost;
import org.merp.control.loop.ControlPlane;
import org.merp.control.loop.ShardCluster;
import org.merp.control.loop.SteppedControlLoop;
import org.merp.control.loop.TopologySnapshot;
import org.merp.core.network.Link;
import org.merp.core.network.Membership;

/**
 * The controllers, and what a platform such as ONOS does for several: it tells each of the network and of who is live,
 * and carries their messages. A lone controller finds the network by itself.
 */
final class VirtualCluster {
    private static final long SURVEY_NANOS = 50_000_000;

    final List<Node> nodes = new ArrayList<>();

    // What the messages between shards suffer.
    double lossChance;
    long mostDelayNanos = ControlChannel.DELAY_NANOS;

    private final VirtualNetwork world;

    /** One controller. Faults may overlap, so each state is a count. */
    final class Node {
        final int shard = nodes.size();
        int outages;

        /** It reaches the switches but no other node, and each side takes the other for dead. */
        int splits;

        /** The others take it for dead, but it goes on as before, so its switches have two drivers. */
        int doublings;

        private Optional<SteppedControlLoop> loop = Optional.empty();
        private Membership told;
        private List<Link> toldLinks;

        Optional<ControlPlane> plane() {
            return loop.map(SteppedControlLoop::controller);
        }

        void kill() {
            outages++;
            loop.ifPresent(SteppedControlLoop::stop);
            loop = Optional.empty();
            world.switches.values().forEach(device -> device.disconnect(shard));
        }

        void restart() {
            if (--outages == 0) {
                start();
            }
        }

        private void start() {
            loop = Optional.of(new SteppedControlLoop(world.clock, world.scheduling, isSharded()));
            told = null;
            toldLinks = null;
            if (isSharded()) {
                plane().orElseThrow()
                        .setCluster(new ShardCluster(new Membership(0, 1, Set.of()), List.of(), (to, message) -> {}));
            }
        }

        private boolean isSeen() {
            return loop.isPresent() && splits == 0 && doublings == 0;
        }

        private void survey(ControlPlane plane) {
            List<Link> links = world.cabling.links().stream()
                    .filter(link -> world.cable(link).cuts == 0
                            && Stream.of(link.from(), link.to())
                                    .map(world.switches::get)
                                    .allMatch(device -> device != null && device.isConnectedTo(shard)))
                    .toList();
            if (!links.equals(toldLinks) || world.random.nextInt(4) == 0) {
                toldLinks = links;
                plane.setTopology(snapshot(links));
            }
            Set<Integer> live = nodes.stream()
                    .filter(other -> other == this || (splits == 0 && other.isSeen()))
                    .map(other -> other.shard)
                    .collect(Collectors.toSet());
            Membership members = new Membership(shard, nodes.size(), live);
            if (!members.equals(told)) {
                told = members;
                plane.setCluster(new ShardCluster(
                        members, nodes.stream().map(node -> "n" + node.shard).toList(), this::send));
            }
        }

        private void send(int to, byte[] message) {
            Node other = nodes.get(to);
            if (splits > 0 || other.splits > 0 || world.random.nextDouble() < lossChance) {
                world.note("shard messages lost");
                return;
            }
            world.note("shard messages carried");
            other.plane()
                    .ifPresent(plane -> world.clock.after(
                            world.between(ControlChannel.DELAY_NANOS, mostDelayNanos),
                            () -> plane.receive(shard, message)));
        }
    }

    VirtualCluster(VirtualNetwork world, int shards) {
        this.world = world;
        while (nodes.size() < shards) {
            nodes.add(new Node());
        }
        for (Node node : nodes) {
            node.start();
            if (isSharded()) {
                surveyOften(node);
            }
        }
    }

    boolean isSharded() {
        return nodes.size() > 1;
    }

    List<ControlPlane> planes() {
        return nodes.stream().flatMap(node -> node.plane().stream()).toList();
    }

    /** Reports go to each node that takes the switch for its own, and other packets to the first that runs. */
    boolean takes(int shard, String switchName, boolean isReport) {
        if (isReport) {
            return nodes.get(shard)
                    .plane()
                    .filter(plane -> plane.shardOf(switchName) == shard)
                    .isPresent();
        }
        return nodes.stream().limit(shard).allMatch(node -> node.plane().isEmpty());
    }

    /** The nodes hear of a change at different times. */
    private void surveyOften(Node node) {
        world.clock.after(world.between(SURVEY_NANOS / 10, 2 * SURVEY_NANOS), () -> {
            node.plane().ifPresent(node::survey);
            surveyOften(node);
        });
    }

    private TopologySnapshot snapshot(List<Link> links) {
        TopologySnapshot snapshot = new TopologySnapshot();
        links.forEach(link -> snapshot.addLink(link.from(), link.fromPort(), link.to(), link.toPort()));
        for (int i = 0; i < world.hosts.size(); i++) {
            Link up = world.cabling.linksFrom(world.cabling.hosts().get(i)).get(0);
            snapshot.addHost(new AttachedHost(world.hosts.get(i).ip, world.hosts.get(i).ip, up.to(), up.toPort()));
        }
        return snapshot;
    }
}
