package org.merp.standalone.p4runtime;

import com.google.common.collect.Lists;
import com.google.rpc.Code;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.merp.dataplane.p4.P4Entities;
import p4.v1.P4RuntimeOuterClass;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** Knows what a switch holds, from reading it and from the outcome of each update, and so writes only what differs. */
final class TableMirror {
    /** Few enough that their errors fit in the trailers that a switch will send. */
    private static final int UPDATES_PER_WRITE = 64;

    private static final Entity EVERY_ROW =
            Entity.newBuilder().setTableEntry(TableEntry.getDefaultInstance()).build();

    private final P4RuntimeChannel connection;
    private final Map<Entity, Entity> heldByKey = new HashMap<>();

    /** The changes that the switch has refused, by key, until they are made or superseded. */
    private final Map<Entity, Optional<Entity>> owed = new HashMap<>();

    /** Reads the switch's rows. */
    TableMirror(P4RuntimeChannel connection) {
        this.connection = connection;
        for (Entity read : connection.read(List.of(EVERY_ROW))) {
            Entity row = P4Entities.of(read.getTableEntry());
            if (!P4Entities.isBuiltIn(row)) {
                heldByKey.put(P4Entities.key(row), row);
            }
        }
    }

    List<Entity> held() {
        return List.copyOf(heldByKey.values());
    }

    /** Gives each key its value, or deletes it. */
    void change(Map<Entity, Optional<Entity>> changes, Consumer<String> onRefusal) {
        changes.keySet().forEach(owed::remove);
        List<Update> updates = new ArrayList<>();
        changes.forEach((key, wanted) -> {
            Entity held = heldByKey.get(key);
            if (wanted.isEmpty() && held != null) {
                updates.add(update(Update.Type.DELETE, key));
            } else if (wanted.isPresent() && !wanted.get().equals(held)) {
                boolean exists = held != null || P4Entities.isBuiltIn(key);
                updates.add(update(exists ? Update.Type.MODIFY : Update.Type.INSERT, wanted.get()));
            }
        });
        write(write(updates, true, onRefusal), false, onRefusal);
    }

    /** Tries the refused changes again. Their refusals have been told once, which is enough. */
    void retry() {
        change(new HashMap<>(owed), reason -> {});
    }

    /** Returns the updates to make instead of those that were wrong about what the switch held. */
    private List<Update> write(List<Update> updates, boolean mayCorrect, Consumer<String> onRefusal) {
        List<Update> corrections = new ArrayList<>();
        for (List<Update> batch : Lists.partition(updates, UPDATES_PER_WRITE)) {
            List<P4RuntimeOuterClass.Error> outcomes = connection.write(batch);
            for (int i = 0; i < batch.size(); i++) {
                Update update = batch.get(i);
                Optional<Update> correction = correction(update, outcomes.get(i).getCanonicalCode());
                if (mayCorrect && correction.isPresent()) {
                    corrections.add(correction.get());
                } else {
                    note(update, outcomes.get(i), onRefusal);
                }
            }
        }
        return corrections;
    }

    private static Optional<Update> correction(Update update, int code) {
        if (update.getType() == Update.Type.INSERT && code == Code.ALREADY_EXISTS_VALUE) {
            return Optional.of(update(Update.Type.MODIFY, update.getEntity()));
        }
        if (update.getType() == Update.Type.MODIFY && code == Code.NOT_FOUND_VALUE) {
            return Optional.of(update(Update.Type.INSERT, update.getEntity()));
        }
        return Optional.empty();
    }

    private void note(Update update, P4RuntimeOuterClass.Error outcome, Consumer<String> onRefusal) {
        Entity key = P4Entities.key(update.getEntity());
        int code = outcome.getCanonicalCode();
        if (update.getType() == Update.Type.DELETE && (code == Code.OK_VALUE || code == Code.NOT_FOUND_VALUE)) {
            heldByKey.remove(key);
        } else if (code == Code.OK_VALUE) {
            heldByKey.put(key, update.getEntity());
        } else {
            owed.put(key, update.getType() == Update.Type.DELETE ? Optional.empty() : Optional.of(update.getEntity()));
            onRefusal.accept(update.getType() + " in " + CompiledProgram.place(key) + ": "
                    + P4RuntimeChannel.describe(Status.fromCodeValue(code)
                            .withDescription(outcome.getMessage())
                            .asRuntimeException()));
        }
    }

    private static Update update(Update.Type type, Entity entity) {
        return Update.newBuilder().setType(type).setEntity(entity).build();
    }
}
