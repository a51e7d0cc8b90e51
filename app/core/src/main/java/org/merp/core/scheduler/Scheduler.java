package org.merp.core.scheduler;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.network.Link;
import org.merp.core.network.Network;

/**
 * The slow path: events in, rule changes out. Events only record; {@link #replan} does the work for a whole batch. Call
 * it after each batch, and every few milliseconds while there are flows, since waiting changes the order.
 *
 * <p>It does no I/O, reads no clock and is not thread-safe. All its state can be rebuilt from further reports.
 */
public final class Scheduler {
    private final Map<FlowKey, TrackedFlow> flows = new LinkedHashMap<>();
    private final FlowTables tables = new FlowTables();
    private final RuleBook rules = new RuleBook();
    private Network network;
    private SchedulerSettings settings;

    public Scheduler(Network network, SchedulerSettings settings) {
        this.network = network;
        this.settings = settings;
    }

    /**
     * A flow started (SYN) or reported progress.
     *
     * @return false if the table is full, in which case the flow runs unscheduled
     */
    public boolean report(FlowReport report, long nowNanos) {
        TrackedFlow known = flows.get(report.key());
        if (known != null && known.report.transferId() == report.transferId()) {
            if (report.ageNanos() >= known.report.ageNanos()) {
                known.update(report, nowNanos);
            }
            return true;
        }
        if (known != null) {
            tables.leave(flows.remove(report.key()));
        }
        if (flows.size() >= settings.tableLimit()) {
            return false;
        }
        flows.put(report.key(), new TrackedFlow(report, nowNanos));
        return true;
    }

    /** A flow ended (FIN). An unknown flow is ignored. */
    public void finish(FlowKey key, int transferId) {
        TrackedFlow known = flows.get(key);
        if (known != null && known.report.transferId() == transferId) {
            tables.leave(flows.remove(key));
        }
    }

    /** Links or hosts came or went. Flows whose paths broke are routed again by the next replan. */
    public void setNetwork(Network changed) {
        network = changed;
        for (TrackedFlow flow : flows.values()) {
            if (flow.path != null && !changed.links().containsAll(flow.path.links())) {
                tables.leave(flow);
            }
        }
    }

    public void setSettings(SchedulerSettings changed) {
        settings = changed;
    }

    public SchedulerSettings settings() {
        return settings;
    }

    /**
     * Expires idle flows, routes new and waiting ones, plans all, and returns the rules that differ from the previous
     * plan's.
     */
    public List<RuleChange> replan(long nowNanos) {
        for (Iterator<TrackedFlow> all = flows.values().iterator(); all.hasNext(); ) {
            TrackedFlow flow = all.next();
            flow.advance(nowNanos);
            if (nowNanos - flow.reportedNanos > settings.idleNanos()) {
                tables.leave(flow);
                all.remove();
            }
        }
        PathChoice paths = new PathChoice(network, tables, settings, nowNanos);
        List<TrackedFlow> routed = new ArrayList<>(flows.size());
        for (TrackedFlow flow : flows.values()) {
            paths.update(flow);
            if (flow.path != null) {
                routed.add(flow);
            }
        }
        Planner.plan(routed, tables, settings, nowNanos);
        return rules.update(routed, settings);
    }

    /** Whether a replan has nothing to do until the next event. */
    public boolean isIdle() {
        return flows.isEmpty() && rules.all().isEmpty();
    }

    /** The rules that should be in force: what a switch that reconnects is reconciled with. */
    public Collection<FlowRule> rules() {
        return rules.all();
    }

    public Optional<FlowRule> rule(FlowKey key) {
        return rules.get(key);
    }

    /** Every known flow, oldest first. */
    public List<FlowStatus> flows() {
        return flows.values().stream().map(FlowStatus::new).collect(Collectors.toList());
    }

    /** A link's flows, in sending order. */
    public List<FlowStatus> flowsOn(Link link) {
        return tables.on(link).stream()
                .map(FlowStatus::new)
                .sorted(Comparator.comparingLong(FlowStatus::virtualDeadlineNanos))
                .collect(Collectors.toList());
    }
}
