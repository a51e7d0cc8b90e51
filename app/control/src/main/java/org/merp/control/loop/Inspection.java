package org.merp.control.loop;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.merp.core.flow.FlowKey;
import org.merp.core.scheduler.Scheduler;
import org.merp.view.Latency;
import org.merp.view.Subject;

/** A controller between two steps, as the views see it. */
final class Inspection implements Subject {
    private final Flows flows;
    private final Tally tally;
    private final Backlog backlog;
    private final Census census;
    private final long nowNanos;
    private final String leader;
    private final Map<String, String> displayNames;

    Inspection(
            Flows flows,
            Tally tally,
            Backlog backlog,
            Census census,
            long nowNanos,
            String leader,
            Map<String, String> displayNames) {
        this.flows = flows;
        this.tally = tally;
        this.backlog = backlog;
        this.census = census;
        this.nowNanos = nowNanos;
        this.leader = leader;
        this.displayNames = displayNames;
    }

    @Override
    public Scheduler scheduler() {
        return flows.scheduler();
    }

    @Override
    public long nowNanos() {
        return nowNanos;
    }

    @Override
    public String leader() {
        return leader;
    }

    @Override
    public String flowName(FlowKey key) {
        return flows.name(key);
    }

    @Override
    public String displayName(String node) {
        return displayNames.getOrDefault(node, node);
    }

    @Override
    public int switches() {
        return census.switches();
    }

    @Override
    public int links() {
        return census.links();
    }

    @Override
    public int hosts() {
        return census.hosts();
    }

    @Override
    public Map<String, Long> counters() {
        Map<String, Long> counters = new LinkedHashMap<>();
        for (Counter counter : Counter.values()) {
            counters.put(counter.name().toLowerCase(Locale.ROOT), tally.get(counter));
        }
        return counters;
    }

    @Override
    public Map<String, Long> gauges() {
        return new TreeMap<>(Map.of(
                "backlog_packets", (long) backlog.size(), "size_threshold_bytes", backlog.reports.thresholdBytes()));
    }

    @Override
    public Latency latency() {
        return flows.latency();
    }
}
