package org.merp.standalone.p4runtime;

import com.google.protobuf.ByteString;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.merp.pipeconf.Pipeconf;
import p4.config.v1.P4InfoOuterClass;
import p4.config.v1.P4InfoOuterClass.Table;
import p4.v1.P4RuntimeOuterClass.Action;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.FieldMatch;
import p4.v1.P4RuntimeOuterClass.ForwardingPipelineConfig;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** MERP's compiled program, read once for all switches. */
final class CompiledProgram {
    static final ForwardingPipelineConfig CONFIG = Pipeconf.config();

    /** The widths of match fields and of parameters, by the id of their table or action and then their own. */
    private static final Map<List<Integer>, Integer> BITS = bits();

    private CompiledProgram() {}

    /** Pads a row's numbers to their fields' widths. Every switch takes those, and Stratum before 2021 no others. */
    static Update atFullWidth(Update update) {
        if (!update.getEntity().hasTableEntry()) {
            return update;
        }
        Update.Builder padded = update.toBuilder();
        TableEntry.Builder row = padded.getEntityBuilder().getTableEntryBuilder();
        for (FieldMatch.Builder match : row.getMatchBuilderList()) {
            match.getExactBuilder().setValue(pad(match.getExact().getValue(), row.getTableId(), match.getFieldId()));
        }
        if (row.hasAction()) {
            Action.Builder action = row.getActionBuilder().getActionBuilder();
            for (Action.Param.Builder param : action.getParamsBuilderList()) {
                param.setValue(pad(param.getValue(), action.getActionId(), param.getParamId()));
            }
        }
        return padded.build();
    }

    /** Where in the program an entity belongs, for a message. */
    static String place(Entity entity) {
        return CONFIG.getP4Info().getTablesList().stream()
                .map(Table::getPreamble)
                .filter(table -> table.getId() == entity.getTableEntry().getTableId())
                .map(table -> "table " + table.getName())
                .findAny()
                .orElse(entity.getEntityCase().name());
    }

    private static ByteString pad(ByteString number, int owner, int field) {
        int missing = (BITS.getOrDefault(List.of(owner, field), 0) + Byte.SIZE - 1) / Byte.SIZE - number.size();
        return missing > 0 ? ByteString.copyFrom(new byte[missing]).concat(number) : number;
    }

    private static Map<List<Integer>, Integer> bits() {
        Map<List<Integer>, Integer> bits = new HashMap<>();
        for (Table table : CONFIG.getP4Info().getTablesList()) {
            int id = table.getPreamble().getId();
            table.getMatchFieldsList().forEach(field -> bits.put(List.of(id, field.getId()), field.getBitwidth()));
        }
        for (P4InfoOuterClass.Action action : CONFIG.getP4Info().getActionsList()) {
            int id = action.getPreamble().getId();
            action.getParamsList().forEach(param -> bits.put(List.of(id, param.getId()), param.getBitwidth()));
        }
        return bits;
    }
}
