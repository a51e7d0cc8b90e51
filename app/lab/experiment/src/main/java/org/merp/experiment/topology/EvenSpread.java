package org.merp.experiment.topology;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.merp.core.network.Link;
import org.merp.core.network.Network;

/**
 * The bytes that each link would carry if every switch split traffic evenly over its shortest next hops. Traffic is
 * pooled rack by rack, so the cost follows the size of the network and not the number of flows. Each host must have
 * one cable.
 */
public final class EvenSpread {
    private final Network network;
    private final Map<Link, Double> hostLinkBytes = new HashMap<>();
    private final Map<String, Map<String, Double>> bytesByRackAndOrigin = new LinkedHashMap<>();
    private final Map<List<Object>, Double> shareByRacks = new HashMap<>();

    public EvenSpread(Network network) {
        this.network = network;
    }

    /** Offers bytes from one host to another. */
    public void add(String source, String destination, double bytes) {
        Link up = uplink(source);
        Link down = uplink(destination).reverse();
        hostLinkBytes.merge(up, bytes, Double::sum);
        hostLinkBytes.merge(down, bytes, Double::sum);
        origins(down.from()).merge(up.to(), bytes, Double::sum);
    }

    /** Offers one byte from each source to each destination but itself, and returns the number of such pairs. */
    public long addAllPairs(Set<String> sources, Set<String> destinations) {
        long pairs = 0;
        for (String source : sources) {
            int peers = destinations.size() - (destinations.contains(source) ? 1 : 0);
            hostLinkBytes.merge(uplink(source), (double) peers, Double::sum);
            pairs += peers;
        }
        for (String destination : destinations) {
            int peers = sources.size() - (sources.contains(destination) ? 1 : 0);
            hostLinkBytes.merge(uplink(destination).reverse(), (double) peers, Double::sum);
        }
        Map<String, Double> senders = countByRack(sources);
        countByRack(destinations)
                .forEach((rack, receivers) -> senders.forEach(
                        (origin, count) -> origins(rack).merge(origin, count * receivers, Double::sum)));
        return pairs;
    }

    /**
     * The link that needs the longest to send its bytes at its own rate, and those bytes. Of equals, a switch's port
     * wins, since flows meet there.
     */
    public Map.Entry<Link, Double> busiest() {
        Map<Link, Double> bytes = new HashMap<>(hostLinkBytes);
        bytesByRackAndOrigin.forEach((rack, origins) -> spread(origins, rack, bytes));
        ToDoubleFunction<Link> busyNanos = link -> link.transmitNanos(bytes.getOrDefault(link, 0.0));
        double mostNanos = network.links().stream().mapToDouble(busyNanos).max().orElseThrow();
        Link busiest = network.links().stream()
                .filter(candidate -> busyNanos.applyAsDouble(candidate) >= mostNanos * (1 - 1e-9))
                .min(Comparator.comparing(candidate -> network.isHost(candidate.from())))
                .orElseThrow();
        // Equals differ by rounding, so the answer is that of the fullest and not of whichever won.
        double most = network.links().stream()
                .filter(other -> other.rateBps() == busiest.rateBps())
                .mapToDouble(other -> bytes.getOrDefault(other, 0.0))
                .max()
                .orElseThrow();
        return Map.entry(busiest, most);
    }

    /** The part of the traffic between two hosts that crosses a link, from 0 to 1. */
    public double share(String source, String destination, Link link) {
        Link up = uplink(source);
        Link down = uplink(destination).reverse();
        if (network.isHost(link.from()) || network.isHost(link.to())) {
            return link.equals(up) || link.equals(down) ? 1 : 0;
        }
        return shareByRacks.computeIfAbsent(List.of(up.to(), down.from(), link), key -> {
            Map<Link, Double> shares = new HashMap<>();
            spread(Map.of(up.to(), 1.0), down.from(), shares);
            return shares.getOrDefault(link, 0.0);
        });
    }

    private void spread(Map<String, Double> origins, String rack, Map<Link, Double> bytes) {
        Map<String, Double> wave = origins;
        while (!wave.isEmpty()) {
            Map<String, Double> next = new LinkedHashMap<>();
            wave.forEach((node, held) -> {
                List<Link> hops = network.nextHops(node, rack);
                for (Link link : hops) {
                    bytes.merge(link, held / hops.size(), Double::sum);
                    next.merge(link.to(), held / hops.size(), Double::sum);
                }
            });
            wave = next;
        }
    }

    private Map<String, Double> countByRack(Set<String> hosts) {
        Map<String, Double> counts = new LinkedHashMap<>();
        hosts.forEach(host -> counts.merge(uplink(host).to(), 1.0, Double::sum));
        return counts;
    }

    private Map<String, Double> origins(String rack) {
        return bytesByRackAndOrigin.computeIfAbsent(rack, key -> new LinkedHashMap<>());
    }

    private Link uplink(String host) {
        return network.linksFrom(host).get(0);
    }
}
