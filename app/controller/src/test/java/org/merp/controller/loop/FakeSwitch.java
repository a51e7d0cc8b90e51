package org.merp.controller.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.merp.controller.device.Port;
import org.merp.controller.device.Switch;
import org.merp.controller.device.SwitchEvents;
import org.merp.controller.device.Tuning;
import org.merp.controller.packet.Reports;
import org.merp.controller.table.Entry;
import org.merp.controller.table.HostEntry;

/** A connection to a switch that only stores entries. It fails the test on a write that a real one would refuse. */
public final class FakeSwitch implements Switch {
    final Map<Object, Entry> table;
    private final long id;
    private final String name;
    private final boolean fastPath;
    private final Consumer<Entry> onWrite;
    private final BiConsumer<Integer, byte[]> onEmit;
    CompletableFuture<Void> confirmation = CompletableFuture.completedFuture(null);
    boolean closed;
    Tuning tuning;

    /** One with no cables. */
    public FakeSwitch(long id, String name) {
        this(id, name, false, new HashMap<>(), entry -> {}, (port, frame) -> {});
    }

    FakeSwitch(
            long id,
            String name,
            boolean fastPath,
            Map<Object, Entry> table,
            Consumer<Entry> onWrite,
            BiConsumer<Integer, byte[]> onEmit) {
        this.id = id;
        this.name = name;
        this.fastPath = fastPath;
        this.table = table;
        this.onWrite = onWrite;
        this.onEmit = onEmit;
    }

    /** Connects it with hosts 1 and 2 on the ports of their numbers, as if an earlier controller had found them. */
    public void connectWithTwoHosts(SwitchEvents events) {
        List<Entry> hosts = List.of(new HostEntry(Reports.ip(1), 1, 1), new HostEntry(Reports.ip(2), 2, 2));
        hosts.forEach(host -> table.put(host.key(), host));
        events.connected(this, List.of(new Port(1, true, 1_000_000), new Port(2, true, 1_000_000)), hosts);
    }

    @Override
    public long id() {
        return id;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public boolean hasFastPath() {
        return fastPath;
    }

    @Override
    public boolean reportsPortStatus() {
        return !fastPath;
    }

    @Override
    public void tune(Tuning latest) {
        tuning = latest;
    }

    @Override
    public void insert(Entry entry) {
        assertThat(table.put(entry.key(), entry)).isNull();
        onWrite.accept(entry);
    }

    @Override
    public void modify(Entry entry) {
        assertThat(table.put(entry.key(), entry)).isNotNull();
        onWrite.accept(entry);
    }

    @Override
    public void delete(Entry entry) {
        assertThat(table.remove(entry.key())).isEqualTo(entry);
        onWrite.accept(entry);
    }

    @Override
    public void emit(int port, byte[] frame) {
        onEmit.accept(port, frame);
    }

    @Override
    public void flush() {}

    @Override
    public CompletableFuture<Void> confirm() {
        return confirmation;
    }

    @Override
    public void close() {
        closed = true;
    }
}
