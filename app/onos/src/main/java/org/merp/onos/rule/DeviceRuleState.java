package org.merp.onos.rule;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.merp.onos.platform.OnosServices;
import org.onosproject.cluster.NodeId;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleOperations;
import org.onosproject.net.flow.FlowRuleOperationsContext;

/**
 * What one device should hold, and what ONOS has confirmed of it. Its methods block until ONOS has answered, and throw
 * if it refuses; {@link #audit} then repairs what is left undone.
 */
final class DeviceRuleState {
    private static final long TIMEOUT_MILLIS = 5000;
    private static final long MASTER_CHECK_MILLIS = 100;

    private final OnosServices onos;
    private final ApplicationId app;
    private final DeviceId device;
    private final GroupsAndMeters groupsAndMeters;
    private final Map<Object, RuleBatch> wanted = new HashMap<>();

    /** By themselves, since ONOS's rules are equal if their matches are. */
    private final Map<FlowRule, FlowRule> confirmed = new HashMap<>();

    private volatile List<FlowRule> otherApps = List.of();

    DeviceRuleState(OnosServices onos, ApplicationId app, DeviceId device) {
        this.onos = onos;
        this.app = app;
        this.device = device;
        groupsAndMeters = new GroupsAndMeters(onos, app, device);
    }

    /** Replaces the rules of some owners, and writes the difference. */
    void change(Map<Object, RuleBatch> changes) throws InterruptedException, ExecutionException, TimeoutException {
        Set<FlowRule> before = want(changes);
        write(changes.values(), before);
    }

    /** Replaces the rules of some owners, and writes nothing, since another node does. */
    void keep(Map<Object, RuleBatch> changes) {
        want(changes);
        confirmed.clear();
        otherApps = List.of();
    }

    /** Like {@link #change}, but writes the whole difference from ONOS's stores, whoever wrote them. */
    void audit(Map<Object, RuleBatch> changes) throws InterruptedException, ExecutionException, TimeoutException {
        want(changes);
        if (onos.mastership.getMasterFor(device) == null) {
            throw new DeviceNotReadyException("it has no master");
        }
        Map<FlowRule, FlowRule> held = new HashMap<>();
        Set<FlowRule> stored = new HashSet<>();
        List<FlowRule> others = new ArrayList<>();
        for (FlowEntry entry : onos.flowRules.getFlowEntries(device)) {
            if (entry.appId() != app.id()) {
                if (entry.state() != FlowEntry.FlowEntryState.PENDING_REMOVE) {
                    others.add(entry);
                }
                continue;
            }
            boolean pending = entry.state() == FlowEntry.FlowEntryState.PENDING_ADD;
            if (entry.state() == FlowEntry.FlowEntryState.ADDED || (pending && isConfirmed(entry))) {
                held.put(entry, entry);
            }
            if (entry.state() != FlowEntry.FlowEntryState.PENDING_REMOVE || confirmed.containsKey(entry)) {
                stored.add(new DefaultFlowRule(entry));
            }
        }
        otherApps = others;
        confirmed.clear();
        confirmed.putAll(held);
        groupsAndMeters.review();
        write(wanted.values(), stored);
        groupsAndMeters.retain(wanted.values());
    }

    /** Their rules in the device, as of the last audit. Any thread may call, and it never blocks. */
    List<FlowRule> otherApps() {
        return otherApps;
    }

    /** Returns the rules that were replaced. */
    private Set<FlowRule> want(Map<Object, RuleBatch> changes) {
        Set<FlowRule> before = new HashSet<>();
        changes.forEach((owner, rules) -> {
            boolean none = rules.flows.isEmpty() && rules.meters.isEmpty();
            RuleBatch old = none ? wanted.remove(owner) : wanted.put(owner, rules);
            if (old != null) {
                before.addAll(old.flows);
            }
        });
        return before;
    }

    /**
     * Adds those of the new rules that have a lease or are not confirmed, and removes those of the old that they do not
     * replace.
     */
    private void write(Collection<RuleBatch> latest, Set<FlowRule> old)
            throws InterruptedException, ExecutionException, TimeoutException {
        groupsAndMeters.ensure(latest);
        List<FlowRule> added = new ArrayList<>();
        for (RuleBatch rules : latest) {
            rules.flows.forEach(old::remove);
            rules.flows.stream()
                    .filter(rule -> rule.hardTimeout() > 0 || !isConfirmed(rule))
                    .forEach(added::add);
        }
        if (added.isEmpty() && old.isEmpty()) {
            return;
        }
        FlowRuleOperations.Builder operations = FlowRuleOperations.builder();
        added.forEach(operations::add);
        old.forEach(operations::remove);
        NodeId master = onos.mastership.getMasterFor(device);
        CompletableFuture<Void> done = new CompletableFuture<>();
        onos.flowRules.apply(operations.build(new FlowRuleOperationsContext() {
            @Override
            public void onSuccess(FlowRuleOperations all) {
                done.complete(null);
            }

            @Override
            public void onError(FlowRuleOperations failed) {
                int count = failed.stages().stream().mapToInt(Set::size).sum();
                done.completeExceptionally(new IllegalStateException(count + " of its rules failed"));
            }
        }));
        await(done, master);
        old.forEach(confirmed::remove);
        added.forEach(rule -> confirmed.put(rule, rule));
    }

    /** A batch that reaches a node which is no longer the master is never answered. */
    private void await(CompletableFuture<Void> done, NodeId master)
            throws InterruptedException, ExecutionException, TimeoutException {
        for (long leftMillis = TIMEOUT_MILLIS; leftMillis > 0; leftMillis -= MASTER_CHECK_MILLIS) {
            try {
                done.get(MASTER_CHECK_MILLIS, TimeUnit.MILLISECONDS);
                return;
            } catch (TimeoutException silence) {
                if (!Objects.equals(master, onos.mastership.getMasterFor(device))) {
                    throw new DeviceNotReadyException("its master changed");
                }
            }
        }
        throw new TimeoutException();
    }

    /** ONOS leaves the meter out when it compares treatments. */
    private boolean isConfirmed(FlowRule rule) {
        FlowRule held = confirmed.get(rule);
        return held != null
                && held.exactMatch(rule)
                && Objects.equals(held.treatment().metered(), rule.treatment().metered());
    }
}
