package org.merp.dataplane.p4;

import com.google.protobuf.ByteString;
import java.util.Comparator;
import p4.v1.P4RuntimeOuterClass.Action;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.FieldMatch;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Makes P4Runtime entities comparable. A switch may pad the numbers that it was given, and reorder the fields. */
public final class P4Entities {
    private P4Entities() {}

    /** A row's match and action, in order of id and in the shortest byte strings. The program's matches are exact. */
    public static Entity of(TableEntry row) {
        TableEntry.Builder canonical =
                TableEntry.newBuilder().setTableId(row.getTableId()).setIsDefaultAction(row.getIsDefaultAction());
        row.getMatchList().stream()
                .sorted(Comparator.comparingInt(FieldMatch::getFieldId))
                .forEach(match -> canonical
                        .addMatchBuilder()
                        .setFieldId(match.getFieldId())
                        .getExactBuilder()
                        .setValue(shortest(match.getExact().getValue())));
        Action given = row.getAction().getAction();
        Action.Builder action = canonical.getActionBuilder().getActionBuilder().setActionId(given.getActionId());
        given.getParamsList().stream()
                .sorted(Comparator.comparingInt(Action.Param::getParamId))
                .forEach(param -> action.addParams(param.toBuilder().setValue(shortest(param.getValue()))));
        return Entity.newBuilder().setTableEntry(canonical).build();
    }

    /** What identifies an entity in a switch, and is enough to delete a row. */
    public static Entity key(Entity entity) {
        return entity.hasTableEntry()
                ? Entity.newBuilder()
                        .setTableEntry(entity.getTableEntry().toBuilder().clearAction())
                        .build()
                : entity;
    }

    /** Whether every switch has it from the start, so that it can only be modified. */
    public static boolean isBuiltIn(Entity entity) {
        return entity.hasMeterEntry() || entity.getTableEntry().getIsDefaultAction();
    }

    private static ByteString shortest(ByteString number) {
        int start = 0;
        while (start < number.size() - 1 && number.byteAt(start) == 0) {
            start++;
        }
        return number.substring(start);
    }
}
