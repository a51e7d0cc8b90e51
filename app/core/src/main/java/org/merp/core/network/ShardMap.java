package org.merp.core.network;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Which shard has each switch, host and link. Every shard works it out alike, from the network and the membership.
 *
 * <p>The switches that have hosts, the racks, are dealt out in runs by name, so that a pod mostly stays together. A
 * switch whose neighbouring racks all have one shard joins them, and the rest are dealt out in turn. A link goes with
 * an end that is a rack or has joined some, the sending end if it can. So most paths have two shards: the sender's and
 * the receiver's. Only the switches of a shard that is down move, to those that are live.
 */
public final class ShardMap {
    /** The shard of what the network lacks, and of everything while no shard is live. */
    public static final int NOBODY = -1;

    private static final Pattern NUMBER = Pattern.compile("\\d+");

    private final Network network;
    private final Membership members;
    private final Map<String, Integer> shardByNode = new HashMap<>();
    private final Set<String> anchored = new HashSet<>();
    private final Map<Link, Integer> shardByLink = new HashMap<>();

    public ShardMap(Network network, Membership members) {
        this.network = network;
        this.members = members;
        if (members.shards() > 1) {
            deal();
            network.links().forEach(link -> shardByLink.put(link, of(link)));
        }
    }

    public Membership members() {
        return members;
    }

    /** The shard of a switch, or of a host's switch. */
    public int of(String node) {
        if (members.shards() == 1) {
            return members.live().isEmpty() ? NOBODY : 0;
        }
        return shardByNode.getOrDefault(node, NOBODY);
    }

    public int of(Link link) {
        Integer known = shardByLink.get(link);
        if (known != null) {
            return known;
        }
        return of(anchored.contains(link.from()) || !anchored.contains(link.to()) ? link.from() : link.to());
    }

    public boolean isOwn(String node) {
        return of(node) == members.self();
    }

    public boolean isOwn(Link link) {
        return members.shards() == 1 ? isOwn(link.from()) : of(link) == members.self();
    }

    private void deal() {
        Map<String, String> sortKeys =
                network.switches().stream().collect(Collectors.toMap(name -> name, ShardMap::padded));
        Map<Boolean, List<String>> byHosts = network.switches().stream()
                .sorted(Comparator.<String, String>comparing(sortKeys::get).thenComparing(Comparator.naturalOrder()))
                .collect(Collectors.partitioningBy(name -> neighbours(name).anyMatch(network::isHost)));
        List<String> racks = byHosts.get(true);
        Map<String, Integer> ofRacks = new HashMap<>();
        for (String rack : racks) {
            int shard = (int) ((long) ofRacks.size() * members.shards() / racks.size());
            ofRacks.put(rack, shard);
            shardByNode.put(rack, liveOr(shard, rack));
            anchored.add(rack);
        }
        int dealt = 0;
        for (String name : byHosts.get(false)) {
            Set<Integer> usual = neighbours(name)
                    .filter(ofRacks::containsKey)
                    .map(ofRacks::get)
                    .collect(Collectors.toSet());
            int shard = usual.size() == 1 ? usual.iterator().next() : dealt++ % members.shards();
            shardByNode.put(name, liveOr(shard, name));
            if (usual.size() == 1) {
                anchored.add(name);
            }
        }
        for (String host : network.hosts()) {
            neighbours(host).findFirst().ifPresent(rack -> shardByNode.put(host, of(rack)));
        }
    }

    /**
     * A switch whose shard is down tries the others in an order of its own, so a further loss moves no other switch.
     */
    private int liveOr(int shard, String name) {
        int first = Math.floorMod(name.hashCode(), members.shards() - 1);
        for (int turn = -1; turn < members.shards() - 1; turn++) {
            int tried = turn < 0 ? shard : (shard + 1 + (first + turn) % (members.shards() - 1)) % members.shards();
            if (members.live().contains(tried)) {
                return tried;
            }
        }
        return NOBODY;
    }

    private Stream<String> neighbours(String node) {
        return network.linksFrom(node).stream().map(Link::to);
    }

    /** So that {@code e2} comes before {@code e10}. */
    private static String padded(String name) {
        return NUMBER.matcher(name)
                .replaceAll(number -> "0".repeat(Math.max(0, 20 - number.group().length())) + number.group());
    }
}
