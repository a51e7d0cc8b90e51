package org.merp.control.loop;

import com.google.common.collect.Iterables;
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

    /** What other shards' flows need in this one's switches. Each lapses unless its shard renews it. */
    private final Map<FlowKey, Lease> guests = new HashMap<>();

    final RemoteEntries remote = new RemoteEntries();

    RuleInstaller(SwitchDiscovery discovery) {
        this.discovery = discovery;
    }

    /** Writes the entries that differ from the flow's present ones, and then removes those left over. */
    void place(FlowKey key, List<PlacedEntry> placements, long nowNanos) {
        Lease before = leases.getOrDefault(key, new Lease(List.of(), nowNanos + RENEW_NANOS));
        replace(before.placements, placements, guests.get(key));
        remote.place(key, placements, false);
        if (placements.isEmpty()) {
            leases.remove(key);
        } else {
            leases.put(key, new Lease(placements, before.renewNanos));
        }
    }

    /** Takes another shard's entries for a flow, in place of any earlier ones. */
    void host(PathEntryMessage message, long nowNanos) {
        Lease before = message.placements.isEmpty()
                ? guests.remove(message.key)
                : guests.put(message.key, new Lease(message.placements, nowNanos + 2 * RENEW_NANOS));
        replace(before == null ? List.of() : before.placements, message.placements, leases.get(message.key));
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
        for (Lease lease : Iterables.concat(guests.values(), leases.values())) {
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
        for (FlowKey key : List.copyOf(guests.keySet())) {
            if (nowNanos >= guests.get(key).renewNanos) {
                host(new PathEntryMessage(key, List.of()), nowNanos);
            }
        }
        leases.replaceAll((key, lease) -> {
            if (nowNanos < lease.renewNanos) {
                return lease;
            }
            lease.placements.forEach(
                    placement -> deviceOf(placement).ifPresent(device -> device.write(placement.entry())));
            remote.place(key, lease.placements, true);
            return new Lease(lease.placements, nowNanos + RENEW_NANOS);
        });
    }

    /** Empty if the switch has been forgotten since the rule was planned. */
    /** @param other null, or the lease of a flow with the same key that has changed its shard, whose entries stay */
    private void replace(List<PlacedEntry> before, List<PlacedEntry> after, Lease other) {
        for (PlacedEntry placement : after) {
            deviceOf(placement).ifPresent(device -> {
                device.ensure(placement.entry());
                device.flush();
            });
        }
        List<PlacedEntry> kept = other == null ? List.of() : other.placements;
        for (PlacedEntry old : before) {
            if (after.stream().noneMatch(placement -> placement.replaces(old))) {
                deviceOf(old)
                        .ifPresent(device -> kept.stream()
                                .filter(placement -> placement.replaces(old))
                                .findFirst()
                                .ifPresentOrElse(
                                        placement -> device.ensure(placement.entry()),
                                        () -> device.remove(old.entry())));
            }
        }
    }

    private Optional<ManagedSwitch> deviceOf(PlacedEntry placement) {
        return Optional.ofNullable(discovery.device(placement.switchName()));
    }
}
