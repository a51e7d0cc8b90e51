package org.merp.standalone.p4runtime;

import com.google.common.collect.Lists;
import com.google.rpc.Code;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.merp.dataplane.p4.P4Entities;
import p4.v1.P4RuntimeOuterClass;
import p4.v1.P4RuntimeOuterClass.ActionProfileGroup;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.Update;

/** Knows what a switch holds, from reading it and from the outcome of each update, and so writes only what differs. */
final class TableMirror {
    /** Few enough that their errors fit in the trailers that a switch will send. */
    private static final int UPDATES_PER_WRITE = 64;

    private final P4RuntimeChannel connection;
    private final Map<Entity, Entity> heldByKey = new HashMap<>();

    /** The changes that the switch has refused, by key, until they are made or superseded. */
    private final Map<Entity, Optional<Entity>> owed = new HashMap<>();

    /** Reads the switch's rows, groups and members. */
    TableMirror(P4RuntimeChannel connection) {
        this.connection = connection;
        for (Entity read : connection.read(connection.program.everything())) {
            Entity row = P4Entities.of(read);
            if (!P4Entities.isBuiltIn(row)) {
                heldByKey.put(P4Entities.key(row), row);
            }
        }
    }

    List<Entity> rows() {
        return heldByKey.values().stream().filter(Entity::hasTableEntry).toList();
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
        // A switch may carry out the updates of one write in any order.
        updates.stream()
                .collect(Collectors.groupingBy(TableMirror::turn, TreeMap::new, Collectors.toList()))
                .values()
                .forEach(turn -> write(write(turn, true, onRefusal), false, onRefusal));
    }

    /** Tries the refused changes again. Their refusals have been told once, which is enough. */
    void retry() {
        change(new HashMap<>(owed), reason -> {});
    }

    /** Deletes the groups that no row names, and the members of no group. */
    void dropUnused() {
        if (connection.program.config.getP4Info().getActionProfilesCount() == 0) {
            return;
        }
        List<Entity> all = Stream.concat(
                        heldByKey.values().stream(), owed.values().stream().flatMap(Optional::stream))
                .toList();
        Set<Integer> groups = all.stream()
                .map(entity -> entity.getTableEntry().getAction().getActionProfileGroupId())
                .collect(Collectors.toSet());
        Set<Integer> members = all.stream()
                .map(Entity::getActionProfileGroup)
                .filter(group -> groups.contains(group.getGroupId()))
                .flatMap(group -> group.getMembersList().stream().map(ActionProfileGroup.Member::getMemberId))
                .collect(Collectors.toSet());
        Map<Entity, Optional<Entity>> unused = new HashMap<>();
        for (Entity key : heldByKey.keySet()) {
            if ((key.hasActionProfileGroup()
                            && !groups.contains(key.getActionProfileGroup().getGroupId()))
                    || (key.hasActionProfileMember()
                            && !members.contains(key.getActionProfileMember().getMemberId()))) {
                unused.put(key, Optional.empty());
            }
        }
        change(unused, reason -> {});
    }

    /** Members are written before groups, and groups before rows. They are deleted the other way round. */
    private static int turn(Update update) {
        int depth = switch (update.getEntity().getEntityCase()) {
            case ACTION_PROFILE_MEMBER -> 2;
            case ACTION_PROFILE_GROUP -> 1;
            default -> 0;
        };
        return update.getType() == Update.Type.DELETE ? depth : -depth;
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
            onRefusal.accept(update.getType() + " in " + connection.program.place(key) + ": "
                    + P4RuntimeChannel.describe(Status.fromCodeValue(code)
                            .withDescription(outcome.getMessage())
                            .asRuntimeException()));
        }
    }

    private static Update update(Update.Type type, Entity entity) {
        return Update.newBuilder().setType(type).setEntity(entity).build();
    }
}
