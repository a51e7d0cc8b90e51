package org.merp.onos.rule;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.merp.dataplane.entry.RouteEntry;
import org.onosproject.core.DefaultApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.instructions.Instructions.OutputInstruction;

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

    private static List<Long> bucketPorts(String device) {
        RuleBatch rules = new OpenFlowTranslator(new DefaultApplicationId(1, "org.merp"), DeviceId.deviceId(device))
                .of(new RouteEntry(0x0a000001, List.of(3, 4)));
        return rules.groups.get(0).buckets().buckets().stream()
                .map(bucket ->
                        (OutputInstruction) bucket.treatment().allInstructions().get(0))
                .map(output -> output.port().toLong())
                .collect(Collectors.toList());
    }
}
