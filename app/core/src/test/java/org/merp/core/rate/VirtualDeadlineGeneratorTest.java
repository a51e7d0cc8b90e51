package org.merp.core.rate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.merp.core.DiamondNetwork.RATE_BPS;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.merp.core.SampleDemand;

class VirtualDeadlineGeneratorTest {
    private static final long NOW = 1000;

    @Test
    void papersTableOneCompletesInThreeSevenAndSeven() {
        SampleDemand a = new SampleDemand(3, 3, 0);
        SampleDemand b = new SampleDemand(3, 3, 3);
        SampleDemand c = new SampleDemand(4, 4, 0);

        ScheduleSlot<SampleDemand> first =
                VirtualDeadlineGenerator.schedule(List.of(c, a), RATE_BPS, 0).get(0);
        List<ScheduleSlot<SampleDemand>> rest = VirtualDeadlineGenerator.schedule(List.of(b, c), RATE_BPS, 3);

        List<ScheduleSlot<SampleDemand>> all = List.of(first, rest.get(0), rest.get(1));
        assertThat(all).extracting(ScheduleSlot::flow).containsExactly(a, c, b);
        assertThat(all)
                .extracting(slot -> slot.virtualDeadlineNanos() - slot.flow().arrivalNanos())
                .containsExactly(3L, 7L, 7L);
        assertThat(rest.get(1).expansionRatio()).isCloseTo(7.0 / 3, within(1e-12));
    }

    @Property(seed = "1", tries = 300)
    void worstRatioEqualsTheBestOfAllOrders(@ForAll("tables") List<SampleDemand> table) {
        List<SampleDemand> order = VirtualDeadlineGenerator.schedule(table, RATE_BPS, NOW).stream()
                .map(ScheduleSlot::flow)
                .collect(Collectors.toList());

        assertThat(order).containsExactlyInAnyOrderElementsOf(table);
        double worst = 0;
        double clock = NOW;
        for (SampleDemand row : order) {
            clock += row.remainingBytes();
            worst = Math.max(worst, ratio(row, clock));
        }
        assertThat(worst).isCloseTo(bruteForce(table, NOW), within(1e-9));
    }

    @Property(seed = "2", tries = 100)
    void expectedRateImpliesTheVirtualDeadline(@ForAll("tables") List<SampleDemand> table) {
        for (ScheduleSlot<SampleDemand> slot : VirtualDeadlineGenerator.schedule(table, RATE_BPS, NOW)) {
            assertThat(DistributedRateController.virtualDeadlineNanos(slot.flow(), slot.expectedRateBps()))
                    .isEqualTo(slot.virtualDeadlineNanos());
        }
    }

    /** A narrow range of sizes and arrivals makes many ties. */
    @Property(seed = "3", tries = 60)
    void longTableGetsTheOrderOfThePapersScan(@ForAll long seed, @ForAll boolean narrow) {
        Random random = new Random(seed);
        List<SampleDemand> table = new ArrayList<>();
        for (int left = 30 + random.nextInt(400); left > 0; left--) {
            int size = 1 + random.nextInt(narrow ? 6 : 1_000_000);
            table.add(new SampleDemand(size, random.nextInt(size + 1), NOW - random.nextInt(narrow ? 3 : 50_000_000)));
        }
        List<SampleDemand> unplaced = new ArrayList<>(table);
        List<SampleDemand> expected = new ArrayList<>();
        while (!unplaced.isEmpty()) {
            double end = NOW
                    + unplaced.stream()
                            .mapToDouble(SampleDemand::remainingBytes)
                            .sum();
            SampleDemand last = unplaced.stream()
                    .reduce((a, b) -> ratio(b, end) <= ratio(a, end) ? b : a)
                    .orElseThrow();
            unplaced.removeIf(row -> row == last);
            expected.add(0, last);
        }

        assertThat(VirtualDeadlineGenerator.schedule(table, RATE_BPS, NOW))
                .extracting(ScheduleSlot::flow)
                .containsExactlyElementsOf(expected);
    }

    @Provide
    Arbitrary<List<SampleDemand>> tables() {
        Arbitrary<Integer> amounts = Arbitraries.integers().between(1, 500);
        return Combinators.combine(amounts, amounts, Arbitraries.longs().between(0, NOW))
                .as((size, left, arrival) -> new SampleDemand(size, Math.min(size, left), arrival))
                .list()
                .ofMinSize(1)
                .ofMaxSize(8);
    }

    private static double bruteForce(List<SampleDemand> rows, double clock) {
        double best = rows.isEmpty() ? 0 : Double.POSITIVE_INFINITY;
        for (int i = 0; i < rows.size(); i++) {
            List<SampleDemand> others = new ArrayList<>(rows);
            SampleDemand next = others.remove(i);
            double end = clock + next.remainingBytes();
            best = Math.min(best, Math.max(ratio(next, end), bruteForce(others, end)));
        }
        return best;
    }

    private static double ratio(SampleDemand row, double end) {
        return (end - row.arrivalNanos()) / row.sizeBytes();
    }
}
