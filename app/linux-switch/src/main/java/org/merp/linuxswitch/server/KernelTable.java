package org.merp.linuxswitch.server;

import static org.merp.linuxswitch.server.Refusals.refusal;
import static org.merp.linuxswitch.server.Refusals.require;

import io.grpc.Status;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.merp.linuxswitch.kernel.BpfMap;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.config.v1.P4InfoOuterClass.Table;
import p4.v1.P4RuntimeOuterClass.CounterData;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * One table of the P4Info, kept in the map of its name and nowhere else. A table without match fields has only its
 * default action, which the map holds under the key zero. Every other table's default is constant.
 */
@SuppressWarnings("deprecation") // ONOS still sets controller_metadata.
final class KernelTable {
    private final Table table;
    private final TableLayout layout;
    private final BpfMap map;

    KernelTable(Table table, P4Info info, BpfMap map) {
        this.table = table;
        this.map = map;
        layout = new TableLayout(table, info);
    }

    boolean hasCounter() {
        return table.getDirectResourceIdsCount() > 0;
    }

    void write(Update.Type type, TableEntry entry) {
        require(entry.getMetadata().isEmpty(), Status.UNIMPLEMENTED, "an entry has room only for controller_metadata");
        require(entry.getIdleTimeoutNs() == 0, Status.INVALID_ARGUMENT, "entries do not time out");
        require(
                !entry.hasMeterConfig() && (hasCounter() || !entry.hasCounterData()),
                Status.INVALID_ARGUMENT,
                "the table has no such direct resource");
        if (entry.getIsDefaultAction()) {
            writeDefault(type, entry);
            return;
        }
        require(table.getMatchFieldsCount() > 0, Status.INVALID_ARGUMENT, "the table has only a default action");
        ByteBuffer key = layout.writeKey(entry, map.newKey());
        if (type == Update.Type.DELETE) {
            require(map.remove(key), Status.NOT_FOUND, "there is no such entry");
            return;
        }
        ByteBuffer value = map.newValue().putLong(TableLayout.COOKIE_AT, entry.getControllerMetadata());
        layout.writeAction(entry.getAction(), value);
        Optional<ByteBuffer> old = map.get(key);
        require(type != Update.Type.INSERT || old.isEmpty(), Status.ALREADY_EXISTS, "the entry exists");
        require(type != Update.Type.MODIFY || old.isPresent(), Status.NOT_FOUND, "there is no such entry");
        CounterData count = entry.hasCounterData() ? entry.getCounterData() : count(old.orElse(value));
        require(map.put(key, withCount(value, count)), Status.RESOURCE_EXHAUSTED, "the table is full");
    }

    void setCount(TableEntry entry, CounterData count) {
        ByteBuffer key = layout.writeKey(entry, map.newKey());
        map.put(
                key,
                withCount(map.get(key).orElseThrow(() -> refusal(Status.NOT_FOUND, "there is no such entry")), count));
    }

    /** The default entry, the entry with the pattern's match, or all of them. Counts come if the pattern has any. */
    List<TableEntry> read(TableEntry pattern) {
        if (pattern.getIsDefaultAction()) {
            return List.of(readDefault());
        }
        List<ByteBuffer> keys = pattern.getMatchCount() > 0
                ? List.of(layout.writeKey(pattern, map.newKey()))
                : table.getMatchFieldsCount() > 0 ? map.keys() : List.of();
        List<TableEntry> entries = new ArrayList<>();
        for (ByteBuffer key : keys) {
            map.get(key).ifPresent(value -> {
                TableEntry.Builder entry = describe(value);
                layout.readKey(key, entry);
                if (hasCounter() && pattern.hasCounterData()) {
                    entry.setCounterData(count(value));
                }
                entries.add(entry.build());
            });
        }
        return entries;
    }

    void clear() {
        map.keys().forEach(map::remove);
    }

    /** Port counters are laid out the same way. */
    static CounterData count(ByteBuffer value) {
        return CounterData.newBuilder()
                .setPacketCount(value.getLong(TableLayout.PACKETS_AT))
                .setByteCount(value.getLong(TableLayout.BYTES_AT))
                .build();
    }

    static ByteBuffer withCount(ByteBuffer value, CounterData count) {
        return value.putLong(TableLayout.PACKETS_AT, count.getPacketCount())
                .putLong(TableLayout.BYTES_AT, count.getByteCount());
    }

    private void writeDefault(Update.Type type, TableEntry entry) {
        require(
                type == Update.Type.MODIFY && entry.getMatchCount() == 0,
                Status.INVALID_ARGUMENT,
                "a default entry has no match, and can only be modified");
        require(table.getConstDefaultActionId() == 0, Status.PERMISSION_DENIED, "the default action is constant");
        ByteBuffer value = map.newValue().putLong(TableLayout.COOKIE_AT, entry.getControllerMetadata());
        if (entry.hasAction()) {
            layout.writeAction(entry.getAction(), value);
        }
        map.put(0, value);
    }

    /** The P4Info does not give a constant default's parameters. */
    private TableEntry readDefault() {
        TableEntry.Builder entry =
                TableEntry.newBuilder().setTableId(table.getPreamble().getId());
        if (table.getConstDefaultActionId() == 0) {
            entry = describe(map.get(map.newKey()).orElseGet(map::newValue));
        } else {
            entry.getActionBuilder().getActionBuilder().setActionId(table.getConstDefaultActionId());
        }
        return entry.setIsDefaultAction(true).build();
    }

    private TableEntry.Builder describe(ByteBuffer value) {
        TableEntry.Builder entry = TableEntry.newBuilder()
                .setTableId(table.getPreamble().getId())
                .setControllerMetadata(value.getLong(TableLayout.COOKIE_AT));
        layout.readAction(value, entry);
        return entry;
    }
}
