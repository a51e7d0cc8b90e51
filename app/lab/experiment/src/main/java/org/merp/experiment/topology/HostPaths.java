package org.merp.experiment.topology;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.core.network.Path;

/** The shortest paths between hosts, as far as they differ in their links' rates and delays. Thread-safe. */
public final class HostPaths {
    private static final int PACKET_AND_ANSWER_BYTES = 1540;

    private final Network network;
    private final boolean uniform;
    private final Map<List<String>, List<List<Link>>> middlesByRacks = new ConcurrentHashMap<>();
    private Path longest;

    public HostPaths(Network network) {
        this.network = network;
        uniform = network.links().stream()
                        .filter(link -> !network.isHost(link.from()) && !network.isHost(link.to()))
                        .map(HostPaths::kind)
                        .distinct()
                        .count()
                <= 1;
    }

    /** One path of each kind. */
    public List<Path> between(String source, String destination) {
        Link up = uplink(source);
        Link down = uplink(destination).reverse();
        List<Path> paths = new ArrayList<>();
        for (List<Link> middle : middles(up.to(), down.from())) {
            List<Link> links = new ArrayList<>(middle.size() + 2);
            links.add(up);
            links.addAll(middle);
            links.add(down);
            paths.add(new Path(links));
        }
        return paths;
    }

    /** The path between two hosts on which a full packet and its answer take the longest. */
    public synchronized Path longest() {
        if (longest == null) {
            // Only the two slowest hosts of a rack can be its ends.
            List<Link> ends = network.hosts().stream()
                    .map(this::uplink)
                    .sorted(Comparator.comparingDouble(link -> -roundTripNanos(link)))
                    .collect(Collectors.groupingBy(Link::to, LinkedHashMap::new, Collectors.toList()))
                    .values()
                    .stream()
                    .flatMap(rack -> rack.stream().limit(2))
                    .toList();
            longest = longestAmong(ends);
        }
        return longest;
    }

    private Path longestAmong(List<Link> ends) {
        double mostNanos = -1;
        List<String> pair = List.of();
        Map<String, Double> known = new HashMap<>();
        String rack = "";
        for (Link last : ends) {
            if (!rack.equals(last.to())) {
                known.clear();
                rack = last.to();
            }
            for (Link first : ends) {
                double nanos = roundTripNanos(first) + slowestNanos(first.to(), rack, known) + roundTripNanos(last);
                if (!first.equals(last) && nanos > mostNanos) {
                    mostNanos = nanos;
                    pair = List.of(first.from(), last.from());
                }
            }
        }
        return Collections.max(
                between(pair.get(0), pair.get(1)),
                Comparator.comparingDouble(path -> path.links().stream()
                        .mapToDouble(HostPaths::roundTripNanos)
                        .sum()));
    }

    private double slowestNanos(String node, String rack, Map<String, Double> known) {
        if (!known.containsKey(node)) {
            double nanos = 0;
            List<Link> next = network.nextHops(node, rack);
            for (Link link : uniform && !next.isEmpty() ? next.subList(0, 1) : next) {
                nanos = Math.max(nanos, roundTripNanos(link) + slowestNanos(link.to(), rack, known));
            }
            known.put(node, nanos);
        }
        return known.get(node);
    }

    private List<List<Link>> middles(String from, String to) {
        if (uniform || from.equals(to)) {
            List<Link> links = new ArrayList<>();
            for (String node = from;
                    !node.equals(to);
                    node = links.get(links.size() - 1).to()) {
                links.add(network.nextHops(node, to).get(0));
            }
            return List.of(links);
        }
        return middlesByRacks.computeIfAbsent(List.of(from, to), racks -> {
            Map<Object, List<Link>> kinds = new LinkedHashMap<>();
            for (Path path : network.shortestPaths(from, to)) {
                kinds.putIfAbsent(path.links().stream().map(HostPaths::kind).toList(), path.links());
            }
            return List.copyOf(kinds.values());
        });
    }

    private Link uplink(String host) {
        return network.linksFrom(host).get(0);
    }

    private static List<Long> kind(Link link) {
        return List.of(link.rateBps(), link.delayNanos());
    }

    private static double roundTripNanos(Link link) {
        return 2.0 * link.delayNanos() + link.transmitNanos(PACKET_AND_ANSWER_BYTES);
    }
}
