package org.merp.pipeconf;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.dataplane.p4.TofinoPipeline;
import org.merp.dataplane.p4.V1Pipeline;
import org.merp.transport.wire.PacketType;
import p4.config.v1.P4InfoOuterClass;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.TableEntry;

class TofinoRowsTest {
    private static final P4Info V1 = V1Pipeline.INSTANCE.info();

    /** Both controllers write these with the v1model program's names. */
    @Test
    void sharedTablesHaveTheSameIdsAndFieldsInBothPrograms() {
        Set<String> bmv2Only = Set.of("report_threshold", "report_from", "spread");
        assertThat(fields(TofinoPipeline.INFO))
                .containsAllEntriesOf(Maps.filterKeys(fields(V1), key -> !bmv2Only.contains(key.get(0))));
    }

    @Test
    void flowTablesHoldTwelveThousand() {
        assertThat(TofinoPipeline.INFO.getTablesList())
                .filteredOn(table -> table.getPreamble().getName().startsWith("flow_"))
                .map(P4InfoOuterClass.Table::getSize)
                .containsExactly(12_000L, 12_000L);
    }

    @Test
    void prefixesCoverTheSizesBelowAThresholdButForAtMostItsLastEighth() {
        for (long threshold = 0; threshold < 600; threshold++) {
            for (int scale : List.of(0, 38)) {
                List<TableEntry> rows = TofinoRows.unreported(PacketType.SYN, threshold << scale);
                for (long size = 0; size < 700; size++) {
                    long bytes = size << scale;
                    long hits = rows.stream()
                            .map(row -> row.getMatch(1).getLpm())
                            .filter(prefix ->
                                    (new BigInteger(1, prefix.getValue().toByteArray()).longValue() ^ bytes)
                                                    >> (48 - prefix.getPrefixLen())
                                            == 0)
                            .count();
                    if (hits == 0 ? 8 * size < 7 * threshold : hits > 1 || size >= threshold) {
                        throw new AssertionError(hits + " prefixes of " + (threshold << scale) + " cover " + bytes);
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 6", "1000, 6", "20000, 10", "23100, 10", "23200, 11", "8000000, 19", "500000000, 19"})
    void tickIsThePowerOfTwoNearestToASixteenthOfTheHold(long holdNanos, int shift) {
        int action = TofinoRows.clock(holdNanos).getAction().getAction().getActionId();

        assertThat(fields(TofinoPipeline.INFO)).containsKey(List.of("tick_" + shift, action));
    }

    private static Map<List<Object>, Object> fields(P4Info info) {
        Map<List<Object>, Object> fields = new HashMap<>();
        info.getTablesList().forEach(any -> fields.put(key(any.getPreamble()), any.getMatchFieldsList()));
        info.getActionsList().forEach(any -> fields.put(key(any.getPreamble()), any.getParamsList()));
        info.getControllerPacketMetadataList()
                .forEach(any -> fields.put(key(any.getPreamble()), any.getMetadataList()));
        return fields;
    }

    private static List<Object> key(P4InfoOuterClass.Preamble preamble) {
        return List.of(preamble.getName(), preamble.getId());
    }
}
