package org.merp.standalone.p4runtime;

import org.merp.pipeconf.Pipeconf;
import p4.config.v1.P4InfoOuterClass.Table;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.ForwardingPipelineConfig;

/** MERP's compiled program, read once for all switches. */
final class CompiledProgram {
    static final ForwardingPipelineConfig CONFIG = Pipeconf.config();

    private CompiledProgram() {}

    /** Where in the program an entity belongs, for a message. */
    static String place(Entity entity) {
        return CONFIG.getP4Info().getTablesList().stream()
                .map(Table::getPreamble)
                .filter(table -> table.getId() == entity.getTableEntry().getTableId())
                .map(table -> "table " + table.getName())
                .findAny()
                .orElse(entity.getEntityCase().name());
    }
}
