package org.merp.testbed;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.merp.core.network.Link;
import org.merp.core.network.Network;

/** The rates of a network that has one for its hosts' links and one for those between switches. */
record LinkRates(long hostBps, long uplinkBps) {
    /** Empty if it has more. */
    static Optional<LinkRates> of(Network network) {
        Map<Boolean, Set<Long>> rates = network.links().stream()
                .collect(Collectors.partitioningBy(
                        link -> network.isHost(link.from()) || network.isHost(link.to()),
                        Collectors.mapping(Link::rateBps, Collectors.toSet())));
        if (rates.values().stream().anyMatch(kind -> kind.size() > 1)) {
            return Optional.empty();
        }
        long hostBps = rates.get(true).iterator().next();
        return Optional.of(
                new LinkRates(hostBps, rates.get(false).stream().findAny().orElse(hostBps)));
    }
}
