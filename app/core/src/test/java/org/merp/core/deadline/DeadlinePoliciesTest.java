package org.merp.core.deadline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.merp.core.deadline.DeadlineJob.RATE_BPS;
import static org.merp.core.deadline.DeadlineJob.SLOT_NANOS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DeadlinePoliciesTest {
    private final DeadlineJob f1 = new DeadlineJob(10, 23);
    private final DeadlineJob f2 = new DeadlineJob(13, 15);
    private final DeadlineJob f3 = new DeadlineJob(4, 26);
    private final DeadlineJob f4 = new DeadlineJob(3, 25);
    private final List<DeadlineJob> example = List.of(f1, f2, f3, f4);

    @Test
    void earliestDeadlineFirstMeetsTwoOfTheThesissFourDeadlines() {
        List<DeadlineJob> order = example.stream().sorted(PdqCriticality.ORDER).collect(Collectors.toList());

        assertThat(order).containsExactly(f2, f1, f4, f3);
        assertThat(met(order)).isEqualTo(2);
    }

    @Test
    void peqAndTheOptimumMeetThreeByDiscardingTheLongest() {
        DeadlineSchedule<DeadlineJob> peq = PeqQueue.schedule(example, RATE_BPS, 0);
        DeadlineSchedule<DeadlineJob> best = MooreHodgson.schedule(example, RATE_BPS, 0);

        assertThat(peq.order()).containsExactly(f4, f3, f1);
        assertThat(peq.discarded()).containsExactly(f2);
        assertThat(best.order()).containsExactly(f1, f4, f3);
        assertThat(best.discarded()).containsExactly(f2);
    }

    @Test
    void criticalityBreaksTiesBySizeAndPutsFlowsWithoutDeadlinesLast() {
        List<DeadlineJob> order = List.of(
                new DeadlineJob(5, 50),
                new DeadlineJob(9, 50),
                new DeadlineJob(1, 60),
                new DeadlineJob(1),
                new DeadlineJob(2));

        assertThat(Stream.of(4, 2, 1, 3, 0).map(order::get).sorted(PdqCriticality.ORDER))
                .containsExactlyElementsOf(order);
    }

    @Test
    void hCountsSizeAndTimeLeftInSlots() {
        assertThat(PeqQueue.hValue(f1, RATE_BPS, 3 * SLOT_NANOS)).isCloseTo(0.6 * 10 + 0.4 * 10 / 20, within(1e-12));
    }

    @Test
    void peqPutsATightFlowAsFarForwardAsTheOthersAllow() {
        DeadlineJob urgent = new DeadlineJob(1, 2);
        DeadlineJob relaxed = new DeadlineJob(2, 100);
        DeadlineJob alsoRelaxed = new DeadlineJob(3, 100);
        DeadlineJob tight = new DeadlineJob(10, 14);
        DeadlineJob patient = new DeadlineJob(1);

        assertThat(PeqQueue.schedule(List.of(patient, tight, alsoRelaxed, relaxed, urgent), RATE_BPS, 0)
                        .order())
                .containsExactly(urgent, tight, relaxed, alsoRelaxed, patient);
    }

    @Test
    void earlyTerminationHasThreeRulesAndSparesFlowsWithoutDeadlines() {
        DeadlineJob flow = new DeadlineJob(10, 23);

        assertThat(EarlyTermination.isHopeless(flow, RATE_BPS, 13 * SLOT_NANOS)).isFalse();
        assertThat(EarlyTermination.isHopeless(flow, RATE_BPS, 13 * SLOT_NANOS + 1))
                .isTrue();
        assertThat(EarlyTermination.isHopeless(new DeadlineJob(0, 23), RATE_BPS, 24 * SLOT_NANOS))
                .isTrue();
        assertThat(EarlyTermination.isHopelessWhilePaused(flow, RATE_BPS, 0, 23 * SLOT_NANOS))
                .isFalse();
        assertThat(EarlyTermination.isHopelessWhilePaused(flow, RATE_BPS, 0, 24 * SLOT_NANOS))
                .isTrue();
        assertThat(EarlyTermination.isHopelessWhilePaused(new DeadlineJob(10), 1, 1L << 60, SLOT_NANOS))
                .isFalse();
    }

    @Test
    void mooreHodgsonEqualsBruteForceAndPeqKeepsItsPromises() {
        Random random = new Random(1);
        for (int round = 0; round < 600; round++) {
            List<DeadlineJob> jobs = new ArrayList<>();
            int horizon = 1 + random.nextInt(150);
            while (jobs.size() <= round % 12) {
                jobs.add(new DeadlineJob(1 + random.nextInt(20), 1 + random.nextInt(horizon)));
            }

            DeadlineSchedule<DeadlineJob> best = MooreHodgson.schedule(jobs, RATE_BPS, 0);
            DeadlineSchedule<DeadlineJob> peq = PeqQueue.schedule(jobs, RATE_BPS, 0);

            assertThat(best.order()).as("%s", jobs).hasSize(mostMetInAnyOrder(jobs));
            for (DeadlineSchedule<DeadlineJob> plan : List.of(best, peq)) {
                assertThat(plan.order()).as("%s", jobs).hasSize(met(plan.order()));
                assertThat(Stream.concat(plan.order().stream(), plan.discarded().stream()))
                        .containsExactlyInAnyOrderElementsOf(jobs);
            }
        }
    }

    private static int met(List<DeadlineJob> order) {
        int met = 0;
        long slots = 0;
        for (DeadlineJob job : order) {
            slots += job.slots;
            met += slots * SLOT_NANOS <= job.deadlineNanos() ? 1 : 0;
        }
        return met;
    }

    /** Tries every flow as the last of every subset, and so every order. */
    private static int mostMetInAnyOrder(List<DeadlineJob> jobs) {
        int[] most = new int[1 << jobs.size()];
        long[] slots = new long[most.length];
        for (int subset = 1; subset < most.length; subset++) {
            slots[subset] = slots[subset & (subset - 1)] + jobs.get(Integer.numberOfTrailingZeros(subset)).slots;
            for (int last = 0; last < jobs.size(); last++) {
                if ((subset >> last & 1) == 1) {
                    int onTime = slots[subset] * SLOT_NANOS <= jobs.get(last).deadlineNanos() ? 1 : 0;
                    most[subset] = Math.max(most[subset], most[subset ^ (1 << last)] + onTime);
                }
            }
        }
        return Arrays.stream(most).max().orElseThrow();
    }
}
