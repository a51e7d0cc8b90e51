package org.merp.core.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.merp.core.DiamondNetwork;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.flow.Rank;
import org.merp.core.flow.Urgency;

/** Every flow goes to h3, and a megabyte takes a millisecond. */
class PolicyTest {
    private static final long MB = 1_000_000;
    private static final long MS = 1_000_000;
    private static final SchedulerSettings SETTINGS =
            SchedulerSettings.defaults().withControlDelayNanos(0);

    private final Scheduler scheduler = new Scheduler(DiamondNetwork.network(), SETTINGS);

    @ParameterizedTest
    @CsvSource({"PDQ,2", "PEQ,3", "MERP,3"})
    void thesisExampleMeetsSoManyDeadlines(Policy policy, int met) {
        scheduler.setSettings(SETTINGS.withPolicy(policy));
        // A flow gets α of its link, so the one that fits exactly needs a moment more.
        start(1, 10, 23.1);
        start(2, 13, 15);
        start(3, 4, 26);
        start(4, 3, 25);
        for (long now = 0; !scheduler.isIdle(); now += MS / 100) {
            scheduler.replan(now);
            for (FlowStatus flow : scheduler.flows()) {
                if (flow.remainingBytes() == 0) {
                    scheduler.complete(flow.report().key(), flow.report().transferId(), now);
                } else if (flow.isGivenUp()) {
                    scheduler.finish(flow.report().key(), flow.report().transferId());
                }
            }
        }

        assertThat(scheduler.deadlinesMet()).isEqualTo(met);
        assertThat(scheduler.deadlinesMissed()).isEqualTo(4 - met);
    }

    @Test
    void merpGivesADeadlineFlowsSlackToOthersAndPdqDoesNot() {
        start(1, 10, 1000);
        start(2, 50, 0);

        scheduler.replan(0);
        assertThat(order()).containsExactly(2, 1);
        scheduler.setSettings(SETTINGS.withPolicy(Policy.PDQ));
        scheduler.replan(0);
        assertThat(order()).containsExactly(1, 2);
    }

    @Test
    void merpPutsALongFlowThatIsDueBeforeAShortOne() {
        start(1, 50, 55);
        start(2, 10, 0);
        scheduler.replan(0);

        assertThat(order()).containsExactly(1, 2);
    }

    @ParameterizedTest
    @EnumSource(Policy.class)
    void hopelessFlowIsToldSoAndTakesNoPlace(Policy policy) {
        scheduler.setSettings(SETTINGS.withPolicy(policy));
        start(1, 10, 9);
        start(2, 50, 0);
        scheduler.replan(0);

        assertThat(rule(1).esrBps()).isZero();
        assertThat(rule(1).rank()).isEqualTo(Rank.REST);
        assertThat(rule(2).esrBps()).isPositive();
        assertThat(rule(2).rank()).isEqualTo(Rank.FIRST);
    }

    @Test
    void onTheFastPathOnlyAnotherPolicyOverridesUrgencies() {
        scheduler.setSettings(SETTINGS.withFastPath(true));
        start(1, 50, 200);
        start(2, 10, 0);
        scheduler.replan(0);
        assertThat(scheduler.rules()).allMatch(rule -> rule.urgency().isEmpty());

        scheduler.setSettings(scheduler.settings().withPolicy(Policy.PEQ));
        scheduler.replan(0);

        assertThat(rule(1).urgency().orElseThrow()).isLessThan(Urgency.encode(1e-6, 0));
        assertThat(rule(2).urgency().orElseThrow()).isGreaterThan(Urgency.encode(1e12, 0));
    }

    @Test
    void imposedFairnessOfZeroIsShortestRemainingFirst() {
        scheduler.setSettings(SETTINGS.withFastPath(true).withFairness(0));
        scheduler.report(new FlowReport(key(1), 1, "h1", "h3", 40 * MB, 40 * MB, 900 * MS), 0);
        start(2, 30, 0);
        scheduler.replan(0);

        assertThat(order()).containsExactly(2, 1);
        assertThat(rule(1).urgency()).hasValue(Urgency.encode(40 * MB, 1));
    }

    @Test
    void demotedFlowGoesBehindALongerOne() {
        scheduler.setSettings(SETTINGS.withFastPath(true));
        start(1, 10, 0);
        start(2, 50, 0);
        scheduler.replan(0);

        scheduler.demote(key(1));
        scheduler.replan(1);

        assertThat(order()).containsExactly(2, 1);
        assertThat(rule(1).urgency()).hasValue(Urgency.LEAST);
    }

    private void start(int id, long megabytes, double deadlineMillis) {
        FlowReport report = new FlowReport(key(id), id, "h4", "h3", megabytes * MB, megabytes * MB, 0);
        scheduler.report(report.withDeadlineNanos(Math.round(deadlineMillis * MS)), 0);
    }

    private List<Integer> order() {
        return scheduler.queue(rule(2).path().links().get(rule(2).path().links().size() - 1)).stream()
                .map(slot -> slot.flow().report().transferId())
                .collect(Collectors.toList());
    }

    private FlowRule rule(int id) {
        return scheduler.rule(key(id)).orElseThrow();
    }

    private static FlowKey key(int id) {
        return new FlowKey(1, 2, id, 9);
    }
}
