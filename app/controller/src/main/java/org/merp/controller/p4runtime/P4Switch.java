package org.merp.controller.p4runtime;

import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.merp.control.device.Port;
import org.merp.control.device.Switch;
import org.merp.control.device.Tuning;
import org.merp.control.p4table.Entities;
import org.merp.control.p4table.FastPathSetup;
import org.merp.control.p4table.P4Entries;
import org.merp.control.table.Entry;
import org.merp.pipeconf.PacketIo;
import p4.v1.P4RuntimeOuterClass.Entity;

/** A switch that runs MERP's program, as the control loop uses it. Its writes go to an outbox. */
final class P4Switch implements Switch {
    final Outbox outbox = new Outbox();

    /** The entries that the switch held when it connected. */
    final List<Entry> installed = new ArrayList<>();

    private final Target target;
    private final long id;
    private final FastPathSetup setup;
    private final Connection connection;
    private Outbox.Batch batch = new Outbox.Batch();

    /** Also starts the first batch, which deletes the rows that are no entry's unless the set-up claims them. */
    P4Switch(Target target, FastPathSetup setup, Connection connection, List<Entity> rows) {
        this.target = target;
        id = Hashing.sha256().hashUnencodedChars(target.name()).asLong();
        this.setup = setup;
        this.connection = connection;
        for (Entity row : rows) {
            P4Entries.entry(row.getTableEntry()).ifPresentOrElse(installed::add, () -> remove(row));
        }
        setup.fixed().forEach(this::put);
    }

    @Override
    public long id() {
        return id;
    }

    @Override
    public String name() {
        return target.name();
    }

    @Override
    public boolean hasFastPath() {
        return true;
    }

    @Override
    public boolean reportsPortStatus() {
        return false;
    }

    @Override
    public void tune(Tuning tuning) {
        Map<Integer, Long> rateBpsByPort =
                target.ports().stream().collect(Collectors.toMap(Port::number, Port::rateBps));
        setup.tuned(rateBpsByPort, tuning).forEach(this::put);
    }

    @Override
    public void insert(Entry entry) {
        put(row(entry));
    }

    /** Rows have no lease, so a renewal costs a write only if the switch refused the last one. */
    @Override
    public void modify(Entry entry) {
        put(row(entry));
    }

    @Override
    public void delete(Entry entry) {
        remove(row(entry));
    }

    @Override
    public void emit(int port, byte[] frame) {
        connection.stream.send(PacketIo.out(port, ByteString.copyFrom(frame)));
    }

    @Override
    public void flush() {
        outbox.add(batch);
        batch = new Outbox.Batch();
    }

    @Override
    public CompletableFuture<Void> confirm() {
        CompletableFuture<Void> confirmation = new CompletableFuture<>();
        batch.confirmations().add(confirmation);
        flush();
        return confirmation;
    }

    @Override
    public void close() {
        connection.close();
    }

    private Entity row(Entry entry) {
        return Entities.of(P4Entries.row(entry, id));
    }

    private void put(Entity entity) {
        batch.changes().put(Entities.key(entity), Optional.of(entity));
    }

    private void remove(Entity entity) {
        batch.changes().put(Entities.key(entity), Optional.empty());
    }
}
