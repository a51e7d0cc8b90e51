package org.merp.standalone.p4runtime;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.merp.control.device.CopyRateMeter;
import org.merp.control.device.Switch;
import org.merp.control.device.SwitchPort;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.dataplane.p4.FastPathSetup;
import org.merp.dataplane.p4.FastPathTuning;
import org.merp.dataplane.p4.P4Entities;
import org.merp.dataplane.p4.P4Entries;
import org.merp.pipeconf.PacketIo;
import org.merp.pipeconf.Pipeconf;
import p4.v1.P4RuntimeOuterClass.Entity;

/** A switch that runs MERP's program, as the control loop uses it. Its writes go to an outbox. */
final class P4Switch implements Switch {
    final PendingChanges outbox = new PendingChanges();
    final Echoes echoes = new Echoes();
    final CopyRateMeter copies = new CopyRateMeter(FastPathSetup.REPORTS_PER_SECOND, System.nanoTime());

    /** The entries that the switch held when it connected. */
    final List<SwitchEntry> installed = new ArrayList<>();

    private final P4Target target;
    private final long id;
    private final FastPathSetup setup;
    private final P4RuntimeChannel connection;
    private PendingChanges.Batch batch = new PendingChanges.Batch();
    private Set<Entity> tuned = Set.of();

    /** Also starts the first batch, which deletes the rows that are no entry's unless the set-up claims them. */
    P4Switch(P4Target target, FastPathSetup setup, P4RuntimeChannel connection, List<Entity> rows) {
        this.target = target;
        id = Hashing.sha256().hashUnencodedChars(target.name()).asLong();
        this.setup = setup;
        this.connection = connection;
        for (Entity row : rows) {
            P4Entries.entry(row.getTableEntry(), connection.program.pipeline)
                    .ifPresentOrElse(installed::add, () -> remove(row));
        }
        setup.fixed(id).forEach(this::put);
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
    public long lagNanos() {
        return copies.isFull(System.nanoTime()) ? CopyRateMeter.LAG_NANOS : 0;
    }

    @Override
    public void tune(FastPathTuning tuning) {
        Map<Integer, Long> rateBpsByPort =
                target.ports().stream().collect(Collectors.toMap(SwitchPort::number, SwitchPort::rateBps));
        List<Entity> latest = setup.tuned(rateBpsByPort, tuning);
        Set<Entity> wanted = Set.copyOf(latest);
        // A row that only changes its action is put back under the same key.
        Sets.difference(tuned, wanted).forEach(this::remove);
        latest.stream().filter(entity -> !tuned.contains(entity)).forEach(this::put);
        tuned = wanted;
    }

    @Override
    public void insert(SwitchEntry entry) {
        entities(entry).forEach(this::put);
    }

    /** Rows have no lease, so a renewal costs a write only if the switch refused the last one. */
    @Override
    public void modify(SwitchEntry entry) {
        entities(entry).forEach(this::put);
    }

    @Override
    public void delete(SwitchEntry entry) {
        remove(Iterables.getLast(entities(entry)));
    }

    @Override
    public void emit(int port, byte[] frame) {
        connection.stream.send(PacketIo.out(port, ByteString.copyFrom(frame)));
    }

    @Override
    public CompletableFuture<Boolean> echo(boolean highestQueue) {
        Echoes.Echo echo = echoes.begin();
        connection.stream.send(
                PacketIo.out(highestQueue ? Pipeconf.CPU_PORT_HIGHEST_QUEUE : Pipeconf.CPU_PORT, echo.frame()));
        return echo.returned();
    }

    @Override
    public void flush() {
        outbox.add(batch);
        batch = new PendingChanges.Batch();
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

    private List<Entity> entities(SwitchEntry entry) {
        return P4Entries.entities(entry, connection.program.pipeline, id);
    }

    private void put(Entity entity) {
        batch.changes().put(P4Entities.key(entity), Optional.of(entity));
    }

    private void remove(Entity entity) {
        batch.changes().put(P4Entities.key(entity), Optional.empty());
    }
}
