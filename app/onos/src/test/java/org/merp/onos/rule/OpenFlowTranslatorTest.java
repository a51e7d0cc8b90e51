package org.merp.onos.rule;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Priority;
import org.merp.dataplane.SwitchKind;
import org.merp.dataplane.entry.QueueEntry;
import org.merp.dataplane.entry.RouteEntry;
import org.merp.dataplane.openflow.MeterPool;
import org.merp.onos.platform.DeviceAbilities;
import org.onosproject.core.DefaultApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.instructions.Instructions.OutputInstruction;
import org.onosproject.net.meter.Meter;
import org.onosproject.net.meter.MeterId;

class OpenFlowTranslatorTest {
    @Test
    void twoSwitchesThatShareAHashUseAllFourPairsOfPorts() {
        List<Long> edge = bucketPorts("of:0000000000000001");
        List<Long> aggregation = bucketPorts("of:0000000000000009");

        Multiset<List<Long>> pairs = HashMultiset.create();
        for (int hash = 0; hash < edge.size(); hash++) {
            pairs.add(List.of(edge.get(hash), aggregation.get(hash)));
        }
        assertThat(pairs.entrySet()).hasSize(4).allMatch(pair -> pair.getCount() >= edge.size() / 8);
        assertThat(edge).filteredOn(port -> port == 3).hasSize(edge.size() / 2);
        assertThat(bucketPorts("of:0000000000000001"))
                .as("under another leader")
                .isEqualTo(edge);
    }

    @Test
    void withoutSelectGroupsTheDestinationsAreSpreadOverThePorts() {
        OpenFlowTranslator translator = translator("of:0000000000000001", false, 1000, true);
        Multiset<Long> ports = HashMultiset.create();
        for (int host = 1; host <= 200; host++) {
            RuleBatch rules = translator.of(new RouteEntry(0x0a000000 + host, List.of(3, 4)));
            assertThat(rules.groups).isEmpty();
            OutputInstruction output = (OutputInstruction)
                    rules.flows.get(1).treatment().immediate().get(0);
            ports.add(output.port().toLong());
        }

        assertThat(ports.elementSet()).containsOnly(3L, 4L);
        assertThat(ports.count(3L)).isBetween(70, 130);
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1, 2, 3, 4, 8, 100})
    void meterIdsStayWithinTheSwitchsLimitAndLeaveTheLowestToOtherApps(long limit) {
        OpenFlowTranslator translator = translator("of:0000000000000001", true, limit, false);
        List<Meter> meters = new ArrayList<>(translator.fixed(null).meters);
        for (int port = 1; port <= 200; port++) {
            meters.addAll(translator.of(new QueueEntry(new FlowKey(1, 2, port, 9000), Priority.LOW, 1_000_000)).meters);
        }

        assertThat(meters).allMatch(meter -> meter.unit() == Meter.Unit.KB_PER_SEC);
        assertThat(meters.stream().map(meter -> ((MeterId) meter.meterCellId()).id()))
                .doesNotHaveDuplicates()
                .hasSize(limit < 2 ? 0 : (int) (limit - limit / 4))
                .allMatch(id -> id > limit / 4 && id <= limit);
    }

    private static OpenFlowTranslator translator(String device, boolean groups, long meters, boolean packets) {
        return new OpenFlowTranslator(
                new DefaultApplicationId(1, "org.merp"),
                DeviceId.deviceId(device),
                new DeviceAbilities(
                        SwitchKind.OPEN_VSWITCH,
                        groups,
                        meters,
                        packets ? MeterPool.Units.BOTH : MeterPool.Units.KILOBITS));
    }

    private static List<Long> bucketPorts(String device) {
        RuleBatch rules = translator(device, true, 1000, true).of(new RouteEntry(0x0a000001, List.of(3, 4)));
        return rules.groups.get(0).buckets().buckets().stream()
                .map(bucket ->
                        (OutputInstruction) bucket.treatment().allInstructions().get(0))
                .map(output -> output.port().toLong())
                .collect(Collectors.toList());
    }
}
