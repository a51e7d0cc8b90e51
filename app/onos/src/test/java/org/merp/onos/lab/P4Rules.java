package org.merp.onos.lab;

import java.math.BigInteger;
import java.util.List;
import org.merp.pipeconf.Symbol;
import org.onlab.util.ImmutableByteSequence;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.criteria.PiCriterion;
import org.onosproject.net.flow.instructions.PiInstruction;
import org.onosproject.net.pi.model.PiMatchFieldId;
import org.onosproject.net.pi.model.PiTableId;
import org.onosproject.net.pi.runtime.PiAction;
import org.onosproject.net.pi.runtime.PiExactFieldMatch;

/** Reads ONOS's protocol-independent rules by the program's names. */
public final class P4Rules {
    private P4Rules() {}

    public static boolean isIn(FlowRule rule, Symbol table) {
        return rule.table().equals(PiTableId.of(table.name()));
    }

    /** -1 if the rule has no such field. */
    public static long match(FlowRule rule, Symbol field) {
        if (!(rule.selector().getCriterion(Criterion.Type.PROTOCOL_INDEPENDENT) instanceof PiCriterion fields)) {
            return -1;
        }
        return fields.fieldMatch(PiMatchFieldId.of(field.name()))
                .map(match -> number(((PiExactFieldMatch) match).value()))
                .orElse(-1L);
    }

    public static long param(FlowRule rule, Symbol param) {
        PiAction action =
                (PiAction) ((PiInstruction) rule.treatment().allInstructions().get(0)).action();
        return action.parameters().stream()
                .filter(any -> any.id().id().equals(param.name()))
                .map(any -> number(any.value()))
                .findAny()
                .orElseThrow();
    }

    /** A parameter's values in one switch's table. */
    public static List<Long> params(InProcessOnos lab, String switchName, Symbol table, Symbol param) {
        return lab.fabric.rules().stream()
                .filter(rule -> rule.deviceId().equals(ModelSwitches.device(switchName)) && isIn(rule, table))
                .map(rule -> param(rule, param))
                .toList();
    }

    private static long number(ImmutableByteSequence bytes) {
        return new BigInteger(1, bytes.asArray()).longValue();
    }
}
