package org.merp.control.loop;

import java.util.List;
import org.merp.dataplane.ComparedByValue;

/** What is known and routed: connected switches whose ports have been probed, cables between them, and hosts. */
public final class TopologyCounts extends ComparedByValue {
    private final int switches;
    private final int links;
    private final int hosts;

    public TopologyCounts(int switches, int links, int hosts) {
        this.switches = switches;
        this.links = links;
        this.hosts = hosts;
    }

    public int switches() {
        return switches;
    }

    public int links() {
        return links;
    }

    public int hosts() {
        return hosts;
    }

    @Override
    protected List<Object> values() {
        return List.of(switches, links, hosts);
    }
}
