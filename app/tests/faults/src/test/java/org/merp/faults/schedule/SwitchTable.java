package org.merp.faults.schedule;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.merp.dataplane.entry.FlowEntry;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.sim.engine.Clock;

/** What a switch holds. An OpenFlow switch times flow entries out, and a P4 switch keeps them for ever. */
final class SwitchTable {
    private static final long LEASE_NANOS = TimeUnit.SECONDS.toNanos(SwitchEntry.LEASE_SECONDS);

    private record Row(SwitchEntry entry, long expiryNanos) {}

    private final Clock clock;
    private final boolean hasLeases;
    private final Map<Object, Row> rows = new LinkedHashMap<>();

    SwitchTable(Clock clock, boolean hasLeases) {
        this.clock = clock;
        this.hasLeases = hasLeases;
    }

    void put(SwitchEntry entry) {
        boolean expires = hasLeases && entry instanceof FlowEntry;
        rows.put(entry.key(), new Row(entry, expires ? clock.nowNanos() + LEASE_NANOS : Long.MAX_VALUE));
    }

    void remove(SwitchEntry entry) {
        rows.remove(entry.key());
    }

    void clear() {
        rows.clear();
    }

    /** The entry that matches what this one does. */
    @SuppressWarnings("unchecked") // An entry's key includes its class.
    <T extends SwitchEntry> Optional<T> like(T example) {
        return Optional.ofNullable(rows.get(example.key())).filter(this::lives).map(row -> (T) row.entry);
    }

    List<SwitchEntry> entries() {
        return rows.values().stream().filter(this::lives).map(Row::entry).toList();
    }

    List<SwitchEntry> flowEntries() {
        return entries().stream().filter(FlowEntry.class::isInstance).toList();
    }

    private boolean lives(Row row) {
        return row.expiryNanos > clock.nowNanos();
    }
}
