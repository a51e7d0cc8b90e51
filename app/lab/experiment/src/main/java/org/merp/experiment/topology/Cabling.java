package org.merp.experiment.topology;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.merp.core.network.Network;

/**
 * The nodes and cables of a topology file, checked to be a network that flows can cross.
 *
 * @param hostByNode the names of the hosts by the file's numbers for them, if it numbers hosts and switches together
 */
record Cabling(List<String> hosts, List<String> switches, List<Cable> cables, Map<Integer, String> hostByNode) {
    /** A rate or a delay that the file leaves out is empty. */
    record Cable(String a, String b, OptionalLong rateBps, OptionalLong delayNanos) {}

    boolean statesEveryRate() {
        return cables.stream().allMatch(cable -> cable.rateBps().isPresent());
    }

    /** The rate of the fastest host's link, of those that have one. */
    OptionalLong hostRateBps() {
        Set<String> ends = Set.copyOf(hosts);
        return cables.stream()
                .filter(cable -> ends.contains(cable.a()) || ends.contains(cable.b()))
                .flatMapToLong(cable -> cable.rateBps().stream())
                .max();
    }

    boolean statesEveryDelay() {
        return cables.stream().allMatch(cable -> cable.delayNanos().isPresent());
    }

    /** The longest that the file states. */
    OptionalLong delayNanos() {
        return cables.stream()
                .flatMapToLong(cable -> cable.delayNanos().stream())
                .max();
    }

    Cabling withoutDelays() {
        List<Cable> bare = cables.stream()
                .map(cable -> new Cable(cable.a(), cable.b(), cable.rateBps(), OptionalLong.empty()))
                .toList();
        return new Cabling(hosts, switches, bare, hostByNode);
    }

    /** The arguments fill in what the file leaves out. If it leaves out no rate, all are scaled to the hosts' rate. */
    Network build(long hostRateBps, long uplinkRateBps, long delayNanos) {
        double scale = statesEveryRate() ? (double) hostRateBps / hostRateBps().orElseThrow() : 1;
        Set<String> ends = Set.copyOf(hosts);
        Network.Builder network = Network.builder();
        hosts.forEach(network::addHost);
        switches.forEach(network::addSwitch);
        for (Cable cable : cables) {
            long defaultBps = ends.contains(cable.a()) || ends.contains(cable.b()) ? hostRateBps : uplinkRateBps;
            network.connect(
                    cable.a(),
                    cable.b(),
                    Math.max(1, Math.round(scale * cable.rateBps().orElse(defaultBps))),
                    cable.delayNanos().orElse(delayNanos));
        }
        return network.build();
    }
}
