package org.merp.core.scheduler;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.merp.core.network.Link;
import org.merp.core.network.Path;

/** The paper's flow table T, for each link that has flows. */
final class FlowTables {
    private final Map<Link, Set<TrackedFlow>> byLink = new LinkedHashMap<>();

    void enter(TrackedFlow flow, Path path) {
        flow.path = path;
        for (Link link : path.links()) {
            byLink.computeIfAbsent(link, empty -> new LinkedHashSet<>()).add(flow);
        }
    }

    void leave(TrackedFlow flow) {
        if (flow.path == null) {
            return;
        }
        for (Link link : flow.path.links()) {
            Set<TrackedFlow> table = byLink.get(link);
            table.remove(flow);
            if (table.isEmpty()) {
                byLink.remove(link);
            }
        }
        flow.path = null;
    }

    Collection<TrackedFlow> on(Link link) {
        return byLink.getOrDefault(link, Set.of());
    }

    Set<Link> busyLinks() {
        return byLink.keySet();
    }
}
