package org.merp.dataplane.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.merp.core.flow.Rank;
import org.merp.pipeconf.TofinoRows;

/** The chip's time wraps every 4.3 s. Its comparisons are tried both as wrapping at 32 bits, and as not. */
class TofinoHoldersTest {
    private static final long ERA_NANOS = 1L << 32;
    private static final int SHIFT = 10;
    private static final long HOLD_NANOS = TofinoRows.FIRST_HOLD_TICKS << SHIFT;

    static Stream<LongUnaryOperator> comparators() {
        return Stream.of(difference -> difference, difference -> (int) difference);
    }

    @ParameterizedTest
    @MethodSource("comparators")
    void deadHoldersYieldHoweverLongThePortWasIdle(LongUnaryOperator comparator) {
        Random random = new Random(1);
        for (int trial = 0; trial < 20_000; trial++) {
            long nanos = random.nextLong(1L << 48);
            // From just over a second-flow's hold to three days, and often a whole number of half wraps.
            long gapNanos = 4 * HOLD_NANOS
                    + (trial % 2 == 0
                            ? random.nextLong(1L << random.nextInt(1, 48))
                            : ERA_NANOS / 2 * random.nextInt(1, 5000)
                                    - 4 * HOLD_NANOS
                                    + random.nextLong(-HOLD_NANOS, HOLD_NANOS));
            TofinoHolders lane = new TofinoHolders(SHIFT, comparator);
            IntStream.of(1, 1, 2).forEach(urgency -> lane.claim(urgency, nanos));

            List<Rank> ranks = IntStream.of(7, 7, 8, 9)
                    .mapToObj(urgency -> lane.claim(urgency, nanos + gapNanos))
                    .toList();

            assertThat(ranks)
                    .as("%d ns after %d", gapNanos, nanos)
                    .containsExactly(Rank.FIRST, Rank.FIRST, Rank.SECOND, Rank.REST);
        }
    }

    /** Outside a packet or two after each wrap, the model of the other switches is the answer. */
    @ParameterizedTest
    @MethodSource("comparators")
    void liveFlowsAreRankedAsOnBmv2(LongUnaryOperator comparator) {
        Random random = new Random(2);
        TofinoHolders lane = new TofinoHolders(SHIFT, comparator);
        HolderRegister first = new HolderRegister();
        HolderRegister second = new HolderRegister();
        int[] counts = new int[Rank.values().length];
        for (long nanos = ERA_NANOS - 100_000_000; nanos < 3 * ERA_NANOS; nanos += random.nextLong(HOLD_NANOS)) {
            int urgency = random.nextInt(-4, 4);
            int ticks = (int) (nanos >> SHIFT);
            Rank expected = Rank.REST;
            if (first.yieldsTo(urgency, ticks, TofinoRows.FIRST_HOLD_TICKS)) {
                first.take(urgency, ticks);
                expected = Rank.FIRST;
            } else if (second.yieldsTo(urgency, ticks, 3 * TofinoRows.FIRST_HOLD_TICKS)) {
                second.take(urgency, ticks);
                expected = Rank.SECOND;
            }
            if (lane.claim(urgency, nanos) != expected) {
                assertThat(nanos % ERA_NANOS).isLessThan(20 * HOLD_NANOS);
            }
            counts[expected.ordinal()]++;
        }
        assertThat(IntStream.of(counts).min().orElseThrow()).isGreaterThan(100_000);
    }

    @ParameterizedTest
    @MethodSource("comparators")
    void packetWithASlightlyEarlierTimeUnseatsNobody(LongUnaryOperator comparator) {
        TofinoHolders lane = new TofinoHolders(SHIFT, comparator);
        lane.claim(1, 1_000_000);

        assertThat(lane.claim(2, 995_000)).isEqualTo(Rank.SECOND);
    }
}
