package org.merp.onos;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.merp.control.packet.ReportFrames;
import org.merp.core.flow.FlowKey;
import org.merp.onos.lab.InProcessOnos;
import org.merp.onos.lab.ModelSwitches;
import org.merp.onos.lab.P4Rules;
import org.merp.pipeconf.P4Names;
import org.merp.transport.wire.PacketType;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.criteria.UdpPortCriterion;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions;

/** A long flow from host 1 to host 2, and the rules that the mock switches hold for it. */
final class ReportedFlow {
    private final ModelSwitches fabric;
    private final FlowKey key;
    private final long sizeBytes;

    ReportedFlow(InProcessOnos lab, int sourcePort, long sizeBytes) {
        fabric = lab.fabric;
        key = ReportFrames.key(1, 2, sourcePort);
        this.sizeBytes = sizeBytes;
    }

    ReportedFlow(InProcessOnos lab, int sourcePort) {
        this(lab, sourcePort, 1_000_000_000);
    }

    void report(PacketType type) {
        fabric.packetIn(
                ModelSwitches.port("l1", 3), ReportFrames.frame(key, type, sizeBytes, "flow-" + key.sourcePort()));
    }

    /** Goes on reporting, as a sender would, until a condition holds. */
    void runUntil(String what, BooleanSupplier condition) {
        InProcessOnos.await(what, () -> {
            report(PacketType.SYN);
            return condition.getAsBoolean();
        });
    }

    /** A path rule and a rate or queue rule, both on the first switch. */
    void runUntilRuled() {
        runUntil("the flow's rules", () -> rules().size() == 2);
    }

    List<FlowRule> rules() {
        return fabric.rules().stream()
                .filter(rule -> sourcePort(rule) == key.sourcePort())
                .toList();
    }

    /** The spine that its path rule sends it to, or 0. */
    int spine() {
        for (FlowRule rule : rules()) {
            for (Instruction step : rule.treatment().allInstructions()) {
                if (step instanceof Instructions.OutputInstruction output) {
                    return (int) output.port().toLong();
                }
            }
            if (P4Rules.isIn(rule, P4Names.TABLE_FLOW_PATHS)) {
                return (int) P4Rules.param(rule, P4Names.FOLLOW_PATH_PORT);
            }
        }
        return 0;
    }

    private static long sourcePort(FlowRule rule) {
        if (rule.selector().getCriterion(Criterion.Type.UDP_SRC) instanceof UdpPortCriterion port) {
            return port.udpPort().toInt();
        }
        return P4Rules.match(rule, P4Names.FLOW_PATHS_SOURCE_PORT);
    }
}
