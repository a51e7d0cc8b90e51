package org.merp.dataplane.p4;

import com.google.protobuf.ByteString;
import java.util.Comparator;
import java.util.function.UnaryOperator;
import p4.v1.P4RuntimeOuterClass.Action;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.FieldMatch;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Makes P4Runtime entities comparable. A switch may pad the numbers that it was given, and reorder the fields. */
public final class P4Entities {
    private P4Entities() {}

    /** A row's match and action, in order of id and in the shortest byte strings. */
    public static Entity of(TableEntry row) {
        TableEntry.Builder canonical =
                TableEntry.newBuilder().setTableId(row.getTableId()).setIsDefaultAction(row.getIsDefaultAction());
        row.getMatchList().stream()
                .sorted(Comparator.comparingInt(FieldMatch::getFieldId))
                .forEach(match -> canonical.addMatch(withValue(match, P4Entities::shortest)));
        canonical.setAction(row.getAction());
        if (row.getAction().hasAction()) {
            canonical.getActionBuilder().setAction(canonical(row.getAction().getAction()));
        }
        return Entity.newBuilder().setTableEntry(canonical).build();
    }

    /** The same for a row, a group or a member that was read from a switch. */
    public static Entity of(Entity read) {
        Entity.Builder canonical = read.toBuilder();
        if (read.hasActionProfileMember()) {
            canonical
                    .getActionProfileMemberBuilder()
                    .setAction(canonical(read.getActionProfileMember().getAction()));
        }
        return read.hasTableEntry() ? of(read.getTableEntry()) : canonical.build();
    }

    /** What identifies an entity in a switch, and is enough to delete it. */
    public static Entity key(Entity entity) {
        Entity.Builder key = entity.toBuilder();
        if (entity.hasTableEntry()) {
            key.getTableEntryBuilder().clearAction();
        } else if (entity.hasActionProfileMember()) {
            key.getActionProfileMemberBuilder().clearAction();
        } else if (entity.hasActionProfileGroup()) {
            key.getActionProfileGroupBuilder().clearMembers().clearMaxSize();
        }
        return key.build();
    }

    /** Changes the number in an exact match or a prefix, which are all that the programs have. */
    public static FieldMatch withValue(FieldMatch match, UnaryOperator<ByteString> change) {
        FieldMatch.Builder changed = match.toBuilder();
        if (match.hasLpm()) {
            changed.getLpmBuilder().setValue(change.apply(match.getLpm().getValue()));
        } else {
            changed.getExactBuilder().setValue(change.apply(match.getExact().getValue()));
        }
        return changed.build();
    }

    /** Whether every switch has it from the start, so that it can only be modified. */
    public static boolean isBuiltIn(Entity entity) {
        return entity.hasMeterEntry() || entity.getTableEntry().getIsDefaultAction();
    }

    private static Action canonical(Action given) {
        Action.Builder action = Action.newBuilder().setActionId(given.getActionId());
        given.getParamsList().stream()
                .sorted(Comparator.comparingInt(Action.Param::getParamId))
                .forEach(param -> action.addParams(param.toBuilder().setValue(shortest(param.getValue()))));
        return action.build();
    }

    private static ByteString shortest(ByteString number) {
        int start = 0;
        while (start < number.size() - 1 && number.byteAt(start) == 0) {
            start++;
        }
        return number.substring(start);
    }
}
