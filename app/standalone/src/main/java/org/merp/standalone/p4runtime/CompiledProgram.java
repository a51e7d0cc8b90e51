package org.merp.standalone.p4runtime;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.merp.dataplane.p4.P4Entities;
import org.merp.dataplane.p4.P4Pipeline;
import org.merp.dataplane.p4.P4Program;
import p4.config.v1.P4InfoOuterClass;
import p4.config.v1.P4InfoOuterClass.Table;
import p4.v1.P4RuntimeOuterClass.Action;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.FieldMatch;
import p4.v1.P4RuntimeOuterClass.ForwardingPipelineConfig;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** The program that all switches get, with what writing to it takes. */
final class CompiledProgram {
    final ForwardingPipelineConfig config;
    final P4Pipeline pipeline;

    /** The widths of match fields and of parameters, by the id of their table or action and then their own. */
    private final Map<List<Integer>, Integer> bits = new HashMap<>();

    CompiledProgram(P4Program program) {
        config = program.config;
        pipeline = program.pipeline;
        for (Table table : config.getP4Info().getTablesList()) {
            int id = table.getPreamble().getId();
            table.getMatchFieldsList().forEach(field -> bits.put(List.of(id, field.getId()), field.getBitwidth()));
        }
        for (P4InfoOuterClass.Action action : config.getP4Info().getActionsList()) {
            int id = action.getPreamble().getId();
            action.getParamsList().forEach(param -> bits.put(List.of(id, param.getId()), param.getBitwidth()));
        }
    }

    /** Patterns that read all rows, groups and members. Stratum reads the last two only for a profile that is named. */
    List<Entity> everything() {
        List<Entity> patterns = new ArrayList<>();
        patterns.add(Entity.newBuilder()
                .setTableEntry(TableEntry.getDefaultInstance())
                .build());
        for (P4InfoOuterClass.ActionProfile profile : config.getP4Info().getActionProfilesList()) {
            Entity.Builder members = Entity.newBuilder();
            members.getActionProfileMemberBuilder()
                    .setActionProfileId(profile.getPreamble().getId());
            Entity.Builder groups = Entity.newBuilder();
            groups.getActionProfileGroupBuilder()
                    .setActionProfileId(profile.getPreamble().getId());
            patterns.addAll(List.of(members.build(), groups.build()));
        }
        return patterns;
    }

    /** Pads numbers to their fields' widths. Every switch takes those, and Stratum before 2021 no others. */
    Update atFullWidth(Update update) {
        Update.Builder padded = update.toBuilder();
        Entity entity = update.getEntity();
        if (entity.hasTableEntry()) {
            TableEntry.Builder row =
                    padded.getEntityBuilder().getTableEntryBuilder().clearMatch();
            for (FieldMatch match : entity.getTableEntry().getMatchList()) {
                row.addMatch(P4Entities.withValue(match, value -> pad(value, row.getTableId(), match.getFieldId())));
            }
            if (row.getAction().hasAction()) {
                pad(row.getActionBuilder().getActionBuilder());
            }
        } else if (entity.getActionProfileMember().hasAction()) {
            pad(padded.getEntityBuilder().getActionProfileMemberBuilder().getActionBuilder());
        }
        return padded.build();
    }

    /** Where in the program an entity belongs, for a message. */
    String place(Entity entity) {
        return config.getP4Info().getTablesList().stream()
                .map(Table::getPreamble)
                .filter(table -> table.getId() == entity.getTableEntry().getTableId())
                .map(table -> "table " + table.getName())
                .findAny()
                .orElse(entity.getEntityCase().name());
    }

    private void pad(Action.Builder action) {
        for (Action.Param.Builder param : action.getParamsBuilderList()) {
            param.setValue(pad(param.getValue(), action.getActionId(), param.getParamId()));
        }
    }

    private ByteString pad(ByteString number, int owner, int field) {
        int missing = (bits.getOrDefault(List.of(owner, field), 0) + Byte.SIZE - 1) / Byte.SIZE - number.size();
        return missing > 0 ? ByteString.copyFrom(new byte[missing]).concat(number) : number;
    }
}
