package org.merp.onos.cluster;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.merp.core.network.Membership;
import org.onosproject.cluster.NodeId;

/**
 * The seats of the cluster's nodes, each of which is one shard. The leader keeps the list and sends it round. A node
 * that is lost keeps its seat until another needs one, so that no other shard's switches move. Immutable.
 */
final class ShardRoster {
    static final ShardRoster EMPTY = new ShardRoster(List.of());

    final List<NodeId> seats;

    private ShardRoster(List<NodeId> seats) {
        this.seats = List.copyOf(seats);
    }

    /** Reads what {@link #bytes} wrote. It is empty unless it is from this node. */
    static Optional<ShardRoster> read(ByteBuffer message, NodeId leader) {
        List<NodeId> nodes = StandardCharsets.UTF_8
                .decode(message)
                .toString()
                .lines()
                .map(NodeId::new)
                .collect(Collectors.toList());
        return nodes.get(0).equals(leader)
                ? Optional.of(new ShardRoster(nodes.subList(1, nodes.size())))
                : Optional.empty();
    }

    byte[] bytes(NodeId sender) {
        return Stream.concat(Stream.of(sender), seats.stream())
                .map(NodeId::toString)
                .collect(Collectors.joining("\n"))
                .getBytes(StandardCharsets.UTF_8);
    }

    /** This roster with a seat for every candidate. */
    ShardRoster seating(List<NodeId> candidates) {
        List<NodeId> latest = new ArrayList<>(seats);
        for (NodeId node : candidates) {
            if (!latest.contains(node)) {
                latest.stream()
                        .filter(seated -> !candidates.contains(seated))
                        .findFirst()
                        .ifPresentOrElse(lost -> latest.set(latest.indexOf(lost), node), () -> latest.add(node));
            }
        }
        return new ShardRoster(latest);
    }

    /** A node without a seat has nothing to do. */
    Membership membership(NodeId local, List<NodeId> candidates) {
        if (!seats.contains(local)) {
            return new Membership(0, 1, Set.of());
        }
        Set<Integer> live = candidates.stream()
                .map(seats::indexOf)
                .filter(seat -> seat >= 0)
                .collect(Collectors.toSet());
        return new Membership(seats.indexOf(local), seats.size(), live);
    }
}
