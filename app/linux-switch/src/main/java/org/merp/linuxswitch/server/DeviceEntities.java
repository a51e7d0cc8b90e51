package org.merp.linuxswitch.server;

import static org.merp.linuxswitch.server.Refusals.refusal;
import static org.merp.linuxswitch.server.Refusals.require;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.merp.linuxswitch.kernel.KernelProgram;
import org.merp.linuxswitch.kernel.SwitchSettings;
import org.merp.linuxswitch.kernel.SwitchSettings.Word;
import org.merp.pipeconf.PacketIo;
import org.merp.pipeconf.Pipeconf;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.CloneSessionEntry;
import p4.v1.P4RuntimeOuterClass.CounterData;
import p4.v1.P4RuntimeOuterClass.DirectCounterEntry;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.PacketReplicationEngineEntry;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** Reads and writes all that one switch holds, in P4Runtime's terms. Use it on one thread at a time. */
@SuppressWarnings("deprecation") // ONOS still sets controller_metadata.
final class DeviceEntities {
    private final KernelProgram program;
    private final SwitchSettings settings;
    private final Map<Integer, KernelTable> tables = new TreeMap<>();
    private final KernelCells cells;

    DeviceEntities(P4Info info, KernelProgram program) {
        this.program = program;
        settings = program.settings();
        info.getTablesList()
                .forEach(table -> tables.put(
                        table.getPreamble().getId(),
                        new KernelTable(
                                table, info, program.map(table.getPreamble().getName()))));
        cells = new KernelCells(info, program);
    }

    /** Returns the switch to the state of a program that has just been loaded. */
    void clear() {
        settings.set(Word.COPIES, 0);
        tables.values().forEach(KernelTable::clear);
        cells.clear();
        program.map("holders").zero();
        program.map("virtual_queues").zero();
    }

    void write(Update update) {
        Update.Type type = update.getType();
        Entity entity = update.getEntity();
        require(
                List.of(Update.Type.INSERT, Update.Type.MODIFY, Update.Type.DELETE)
                        .contains(type),
                Status.INVALID_ARGUMENT,
                "the update has no type");
        boolean isCell = entity.hasCounterEntry() || entity.hasMeterEntry() || entity.hasDirectCounterEntry();
        require(
                !isCell || type == Update.Type.MODIFY,
                Status.INVALID_ARGUMENT,
                "counters and meters can only be modified");
        switch (entity.getEntityCase()) {
            case TABLE_ENTRY -> table(entity.getTableEntry()).write(type, entity.getTableEntry());
            case COUNTER_ENTRY -> cells.write(entity.getCounterEntry());
            case METER_ENTRY -> cells.write(entity.getMeterEntry());
            case DIRECT_COUNTER_ENTRY -> {
                DirectCounterEntry counter = entity.getDirectCounterEntry();
                require(
                        table(counter.getTableEntry()).hasCounter(),
                        Status.INVALID_ARGUMENT,
                        "the table has no counter");
                table(counter.getTableEntry()).setCount(counter.getTableEntry(), counter.getData());
            }
            case PACKET_REPLICATION_ENGINE_ENTRY ->
                writeSession(type, entity.getPacketReplicationEngineEntry().getCloneSessionEntry());
            default -> throw unsupported(entity);
        }
    }

    /** A kind of entity that the program lacks has no instances. Registers cannot be read, as on BMv2. */
    List<Entity> read(Entity pattern) {
        Stream<Entity.Builder> found = switch (pattern.getEntityCase()) {
            case TABLE_ENTRY ->
                rows(pattern.getTableEntry()).map(row -> Entity.newBuilder().setTableEntry(row));
            case COUNTER_ENTRY ->
                cells.read(pattern.getCounterEntry())
                        .map(cell -> Entity.newBuilder().setCounterEntry(cell));
            case METER_ENTRY ->
                cells.read(pattern.getMeterEntry())
                        .map(cell -> Entity.newBuilder().setMeterEntry(cell));
            case DIRECT_COUNTER_ENTRY -> counts(pattern.getDirectCounterEntry().getTableEntry());
            case PACKET_REPLICATION_ENGINE_ENTRY -> sessions(pattern.getPacketReplicationEngineEntry());
            case REGISTER_ENTRY, ENTITY_NOT_SET -> throw unsupported(pattern);
            default -> Stream.empty();
        };
        return found.map(Entity.Builder::build).toList();
    }

    private Stream<TableEntry> rows(TableEntry pattern) {
        return (pattern.getTableId() == 0 ? tables.values().stream() : Stream.of(table(pattern)))
                .flatMap(table -> table.read(pattern).stream());
    }

    private Stream<Entity.Builder> counts(TableEntry pattern) {
        return rows(pattern.toBuilder()
                        .setCounterData(CounterData.getDefaultInstance())
                        .build())
                .filter(TableEntry::hasCounterData)
                .map(row -> Entity.newBuilder()
                        .setDirectCounterEntry(DirectCounterEntry.newBuilder()
                                .setTableEntry(row.toBuilder()
                                        .clearAction()
                                        .clearCounterData()
                                        .clearControllerMetadata())
                                .setData(row.getCounterData())));
    }

    private void writeSession(Update.Type type, CloneSessionEntry session) {
        boolean toCpu = session.getReplicasCount() == 1
                && session.getReplicas(0).getEgressPort() == Pipeconf.CPU_PORT
                && session.getPacketLengthBytes() == 0;
        require(
                session.getSessionId() == PacketIo.COPY_SESSION && (toCpu || type == Update.Type.DELETE),
                Status.UNIMPLEMENTED,
                "only clone session 1 exists, and it copies whole packets to the CPU port");
        boolean exists = settings.get(Word.COPIES) != 0;
        require(type != Update.Type.INSERT || !exists, Status.ALREADY_EXISTS, "the session exists");
        require(type == Update.Type.INSERT || exists, Status.NOT_FOUND, "there is no such session");
        settings.set(Word.COPY_INSTANCE, toCpu ? session.getReplicas(0).getInstance() : 0);
        settings.set(Word.COPIES, type == Update.Type.DELETE ? 0 : 1);
    }

    private Stream<Entity.Builder> sessions(PacketReplicationEngineEntry pattern) {
        int id = pattern.getCloneSessionEntry().getSessionId();
        if (pattern.hasMulticastGroupEntry()
                || (id != 0 && id != PacketIo.COPY_SESSION)
                || settings.get(Word.COPIES) == 0) {
            return Stream.empty();
        }
        Entity.Builder session = PacketIo.copySession().toBuilder();
        session.getPacketReplicationEngineEntryBuilder()
                .getCloneSessionEntryBuilder()
                .getReplicasBuilder(0)
                .setInstance((int) settings.get(Word.COPY_INSTANCE));
        return Stream.of(session);
    }

    private KernelTable table(TableEntry entry) {
        require(tables.containsKey(entry.getTableId()), Status.NOT_FOUND, "the program has no table of that id");
        return tables.get(entry.getTableId());
    }

    private static StatusRuntimeException unsupported(Entity entity) {
        return entity.getEntityCase() == Entity.EntityCase.ENTITY_NOT_SET
                ? refusal(Status.INVALID_ARGUMENT, "the entity is empty")
                : refusal(Status.UNIMPLEMENTED, entity.getEntityCase() + " is not supported");
    }
}
