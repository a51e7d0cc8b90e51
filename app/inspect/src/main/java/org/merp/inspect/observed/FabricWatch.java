package org.merp.inspect.observed;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.inspect.observed.NetworkEvent.Kind;

/**
 * Tells from successive networks which cables have failed, and which switches are long gone. The scheduler's network
 * keeps every switch that has ever connected, since one that has lost the controller may still forward.
 */
public final class FabricWatch {
    static final long GONE_NANOS = 60_000_000_000L;

    /** After this long a failed link is taken to have been removed. */
    static final long REMOVED_NANOS = 3_600_000_000_000L;

    private static final int MOST_FAILED = 1000;

    private final EventLog events;
    private final Map<Link, FailedLink> failed = new LinkedHashMap<>();
    private final Map<String, Long> countedNanos = new HashMap<>();

    /** For each switch, when it appeared or was last known to have a link. */
    private final Map<String, Long> linkedNanos = new HashMap<>();

    private Network network = Network.builder().build();

    FabricWatch(EventLog events) {
        this.events = events;
    }

    /** The cables that are down, but for those of switches that are long gone. */
    public List<FailedLink> failedLinks(long nowNanos) {
        Set<String> gone = goneSwitches(nowNanos);
        return failed.values().stream()
                .filter(cable -> nowNanos - cable.sinceNanos <= REMOVED_NANOS)
                .filter(cable -> cable.fromHost || (has(cable.link.from()) && !gone.contains(cable.link.from())))
                .filter(cable -> has(cable.link.to()) && !gone.contains(cable.link.to()))
                .collect(Collectors.toList());
    }

    /** Those that have shown no life for a minute, and have no link to one that has. */
    public Set<String> goneSwitches(long nowNanos) {
        Set<String> quiet = network.switches().stream()
                .filter(name -> !showsLife(name, nowNanos))
                .collect(Collectors.toSet());
        Set<String> gone = new HashSet<>(quiet);
        gone.removeIf(name ->
                network.linksFrom(name).stream().anyMatch(link -> has(link.to()) && !quiet.contains(link.to())));
        return gone;
    }

    boolean has(String switchName) {
        return linkedNanos.containsKey(switchName);
    }

    void heardFrom(String switchName, long atNanos) {
        countedNanos.put(switchName, atNanos);
    }

    void setNetwork(Network changed, long nowNanos) {
        for (Link link : network.links()) {
            if (standsForCable(link) && !changed.links().contains(link)) {
                failed.put(link, new FailedLink(link, network.isHost(link.from()), nowNanos));
                events.link(Kind.LINK_DOWN, link, nowNanos);
                if (failed.size() > MOST_FAILED) {
                    failed.remove(failed.keySet().iterator().next());
                }
            }
            linkedNanos.replace(link.from(), nowNanos);
        }
        network = changed;
        linkedNanos.keySet().retainAll(new HashSet<>(changed.switches()));
        changed.switches().forEach(name -> linkedNanos.putIfAbsent(name, nowNanos));
        for (FailedLink cable : List.copyOf(failed.values())) {
            if (changed.links().contains(cable.link)) {
                failed.remove(cable.link);
                events.link(Kind.LINK_UP, cable.link, nowNanos);
            } else if (isReplaced(cable.link) || isReplaced(cable.link.reverse())) {
                failed.remove(cable.link);
            }
        }
    }

    /** A switch that is connected sends its port counts. For one that never has, its links must do. */
    private boolean showsLife(String name, long nowNanos) {
        Long counted = countedNanos.get(name);
        if (counted != null) {
            return nowNanos - counted <= GONE_NANOS;
        }
        return !network.linksFrom(name).isEmpty() || nowNanos - linkedNanos.get(name) <= GONE_NANOS;
    }

    /** Whether the host is now elsewhere, or the switch's port leads to another switch. */
    private boolean isReplaced(Link link) {
        return (network.isHost(link.from()) && !network.linksFrom(link.from()).isEmpty())
                || (has(link.from())
                        && network.linksFrom(link.from()).stream()
                                .anyMatch(other -> other.fromPort() == link.fromPort() && has(other.to())));
    }

    /** True for one of a cable's two directions. */
    private boolean standsForCable(Link link) {
        if (network.isHost(link.from()) || network.isHost(link.to())) {
            return network.isHost(link.from());
        }
        int order = link.from().compareTo(link.to());
        return order < 0 || (order == 0 && link.fromPort() < link.toPort());
    }
}
