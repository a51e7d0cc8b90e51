package org.merp.control.loop;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.merp.core.flow.FlowKey;
import org.merp.dataplane.entry.FlowEntry;
import org.merp.dataplane.entry.PlacedEntry;
import org.merp.dataplane.entry.SwitchEntry;

/**
 * Keeps the scheduler's rules in the switches. Entries are sent downstream first, but none waits for another: a packet
 * that outruns its entry follows the routes, so waiting would add delay and save no packet.
 */
final class RuleInstaller {
    private static final long RENEW_NANOS = TimeUnit.SECONDS.toNanos(SwitchEntry.LEASE_SECONDS) / 2;

    private static final class Lease {
        final List<PlacedEntry> placements;
        final long renewNanos;

        Lease(List<PlacedEntry> placements, long renewNanos) {
            this.placements = placements;
            this.renewNanos = renewNanos;
        }
    }

    private final SwitchDiscovery discovery;
    private final Map<FlowKey, Lease> leases = new HashMap<>();

    RuleInstaller(SwitchDiscovery discovery) {
        this.discovery = discovery;
    }

    /** Writes the entries that differ from the flow's present ones, and then removes those left over. */
    void place(FlowKey key, List<PlacedEntry> placements, long nowNanos) {
        Lease before = leases.getOrDefault(key, new Lease(List.of(), nowNanos + RENEW_NANOS));
        for (PlacedEntry placement : placements) {
            deviceOf(placement).ifPresent(device -> {
                device.ensure(placement.entry());
                device.flush();
            });
        }
        for (PlacedEntry old : before.placements) {
            if (placements.stream().noneMatch(placement -> placement.replaces(old))) {
                deviceOf(old).ifPresent(device -> device.remove(old.entry()));
            }
        }
        if (placements.isEmpty()) {
            leases.remove(key);
        } else {
            leases.put(key, new Lease(placements, before.renewNanos));
        }
    }

    /** Completes when the switches have carried out the flow's present entries. */
    CompletableFuture<Void> confirm(FlowKey key) {
        return CompletableFuture.allOf(leases.get(key).placements.stream()
                .flatMap(placement -> deviceOf(placement).stream())
                .distinct()
                .map(device -> device.connection().confirm())
                .toArray(CompletableFuture<?>[]::new));
    }

    /** Writes all of a newly connected switch's entries, whose leases are unknown, and removes those of no rule. */
    void reconcile(ManagedSwitch device) {
        Set<Object> wanted = new HashSet<>();
        for (Lease lease : leases.values()) {
            for (PlacedEntry placement : lease.placements) {
                if (placement.switchName().equals(device.name)) {
                    wanted.add(placement.entry().key());
                    device.write(placement.entry());
                }
            }
        }
        for (SwitchEntry entry : device.installed()) {
            if (entry instanceof FlowEntry && !wanted.contains(entry.key())) {
                device.remove(entry);
            }
        }
    }

    void renew(long nowNanos) {
        leases.replaceAll((key, lease) -> {
            if (nowNanos < lease.renewNanos) {
                return lease;
            }
            lease.placements.forEach(
                    placement -> deviceOf(placement).ifPresent(device -> device.write(placement.entry())));
            return new Lease(lease.placements, nowNanos + RENEW_NANOS);
        });
    }

    /** Empty if the switch has been forgotten since the rule was planned. */
    private Optional<ManagedSwitch> deviceOf(PlacedEntry placement) {
        return Optional.ofNullable(discovery.device(placement.switchName()));
    }
}
