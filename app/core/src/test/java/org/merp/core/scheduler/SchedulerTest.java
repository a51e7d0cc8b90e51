package org.merp.core.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.merp.core.DiamondNetwork;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.flow.Rank;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.core.rate.RateAdjustment;

/** A megabyte takes a millisecond here. */
class SchedulerTest {
    private static final long MB = 1_000_000;
    private static final long MS = 1_000_000;
    private static final SchedulerSettings SETTINGS =
            SchedulerSettings.defaults().withControlDelayNanos(MS);

    private final Scheduler scheduler = new Scheduler(DiamondNetwork.network(), SETTINGS);

    @Test
    void flowsIntoOneHostAreRankedShortestFirst() {
        start(1, "h1", "h3", 300 * MB, 0);
        start(2, "h2", "h3", 100 * MB, 0);
        start(3, "h5", "h3", 200 * MB, 0);
        scheduler.replan(0);

        assertThat(List.of(rule(2).rank(), rule(3).rank(), rule(1).rank()))
                .containsExactly(Rank.FIRST, Rank.SECOND, Rank.REST);
        assertThat(List.of(rule(2).asrBps(), rule(3).asrBps(), rule(1).asrBps()))
                .containsExactly(7_992_000_000L, 16_000_000L, 8_000_000L);
    }

    @Test
    void longFlowOvertakesShortOneAfterWaiting() {
        scheduler.report(new FlowReport(key(1), 1, "h1", "h3", 40 * MB, 40 * MB, 200 * MS), 200 * MS);
        start(2, "h2", "h3", 30 * MB, 200 * MS);
        scheduler.replan(200 * MS);

        assertThat(rule(1).rank()).isEqualTo(Rank.FIRST);
        assertThat(rule(2).rank()).isEqualTo(Rank.SECOND);
    }

    @Test
    void aWorstRatioOutlastsItsFlowButNotAQuietSpell() {
        scheduler.setSettings(SETTINGS.withFastPath(true));
        scheduler.report(new FlowReport(key(1), 1, "h1", "h3", 40 * MB, 40 * MB, 4000 * MS), 4000 * MS);
        scheduler.replan(4000 * MS);
        scheduler.finish(key(1), 1);

        start(2, "h1", "h3", 100 * MB, 4400 * MS);
        scheduler.replan(4400 * MS);
        assertThat(rule(2).esrBps()).as("under a ratio of 101").isLessThan(8_000_000_000L / 50);
        scheduler.finish(key(2), 2);

        start(3, "h1", "h3", 100 * MB, 4900 * MS);
        scheduler.replan(4900 * MS);
        assertThat(rule(3).esrBps()).isEqualTo(8_000_000_000L / 2);
    }

    @Test
    void flowBlockedElsewhereDoesNotIdleALink() {
        start(1, "h4", "h3", 100 * MB, 0);
        start(2, "h1", "h3", 200 * MB, 0);
        start(3, "h1", "h2", 900 * MB, 0);
        scheduler.replan(0);

        assertThat(rule(2).rank()).isEqualTo(Rank.SECOND);
        assertThat(rule(3).rank()).isEqualTo(Rank.FIRST);
    }

    @Test
    void secondFlowStartsOneControlDelayBeforeTheFirstEnds() {
        start(1, "h1", "h3", 10 * MB, 0);
        start(2, "h2", "h3", 50 * MB, 0);
        scheduler.replan(0);

        assertThat(scheduler.replan(8 * MS)).isEmpty();
        assertThat(scheduler.replan(9 * MS + MS / 2))
                .extracting(RuleChange::key)
                .containsExactly(key(2));
        assertThat(rule(2).rank()).isEqualTo(Rank.FIRST);
    }

    @Test
    void flowThatEndsBeforeItsRuleCouldLandGetsNone() {
        start(1, "h1", "h3", MB / 2, 0);

        assertThat(scheduler.replan(0)).isEmpty();
    }

    @Test
    void finishedFlowLosesItsRuleAndTheNextTakesOver() {
        start(1, "h1", "h3", 10 * MB, 0);
        start(2, "h2", "h3", 50 * MB, 0);
        scheduler.replan(0);

        scheduler.finish(key(1), 99);
        assertThat(scheduler.replan(1)).isEmpty();
        scheduler.finish(key(1), 1);
        scheduler.replan(2);

        assertThat(scheduler.rule(key(1))).isEmpty();
        assertThat(rule(2).rank()).isEqualTo(Rank.FIRST);
    }

    @Test
    void silentFlowExpiresAndReportingOneStays() {
        start(1, "h1", "h3", 9000 * MB, 0);
        start(2, "h2", "h4", 9000 * MB, 0);
        scheduler.replan(0);
        scheduler.report(new FlowReport(key(2), 2, "h2", "h4", 9000 * MB, 8000 * MB, 1000 * MS), 1000 * MS);

        scheduler.replan(SETTINGS.idleNanos() + 1);

        assertThat(scheduler.rules()).extracting(FlowRule::key).containsExactly(key(2));
    }

    @Test
    void flowPastTheTableLimitRunsUnscheduledUntilThereIsRoom() {
        scheduler.setSettings(SETTINGS.withTableLimit(1));

        assertThat(start(1, "h1", "h3", 10 * MB, 0)).isTrue();
        assertThat(start(2, "h2", "h4", 10 * MB, 0)).isFalse();
        assertThat(scheduler.replan(0)).extracting(RuleChange::key).containsExactly(key(1));
        scheduler.finish(key(1), 1);
        assertThat(start(2, "h2", "h4", 10 * MB, 0)).isTrue();
    }

    @Test
    void linkHoldsNoMoreFlowsThanAlphaAllows() {
        scheduler.setSettings(SETTINGS.withRates(new RateAdjustment(0.85, 0.8)));
        for (int id = 1; id <= 7; id++) {
            start(id, "h1", "h3", 10 * MB, 0);
        }

        assertThat(scheduler.replan(0)).hasSize(5);
    }

    @Test
    void flowsBetweenTwoRacksTakeDifferentSpinesUntilOneFails() {
        start(1, "h1", "h3", 100 * MB, 0);
        start(2, "h2", "h4", 100 * MB, 0);
        scheduler.replan(0);
        assertThat(List.of(spine(1), spine(2))).containsExactlyInAnyOrder("s1", "s2");

        scheduler.setNetwork(DiamondNetwork.network().without("s1", "s4"));
        scheduler.replan(MS);

        assertThat(List.of(spine(1), spine(2))).containsExactly("s2", "s2");
    }

    @Test
    void waitingFlowMovesToAPathThatHasFallenFree() {
        start(1, "h1", "h3", 100 * MB, 0);
        start(2, "h5", "h4", 200 * MB, 0);
        scheduler.setNetwork(DiamondNetwork.network().without("s2", "s4"));
        scheduler.replan(0);
        assertThat(rule(2).rank()).isEqualTo(Rank.SECOND);

        scheduler.setNetwork(DiamondNetwork.network());
        scheduler.replan(2 * MS);

        assertThat(List.of(spine(1), spine(2))).containsExactly("s1", "s2");
        assertThat(rule(2).rank()).isEqualTo(Rank.FIRST);
    }

    @Test
    void flowThatIsCutOffGetsItsRuleBackWithTheLink() {
        start(1, "h1", "h3", 100 * MB, 0);
        scheduler.replan(0);

        scheduler.setNetwork(DiamondNetwork.network().without("h3", "s4"));
        assertThat(scheduler.replan(MS))
                .singleElement()
                .matches(change -> change.after().isEmpty());
        scheduler.setNetwork(DiamondNetwork.network());
        assertThat(scheduler.replan(2 * MS))
                .singleElement()
                .matches(change -> change.after().isPresent());
    }

    @Property(seed = "1", tries = 100)
    void changesAddUpToTheRulesAndNoneOutlivesItsFlow(@ForAll long seed, @ForAll boolean fastPath) {
        Random random = new Random(seed);
        Network network = DiamondNetwork.network();
        Scheduler subject = new Scheduler(network, SETTINGS.withFastPath(fastPath));
        Map<FlowKey, FlowRule> switches = new HashMap<>();
        long now = 0;
        for (int step = 0; step < 200; step++, now += random.nextInt(3) * MS) {
            int id = random.nextInt(15);
            int event = random.nextInt(10);
            if (event < 6) {
                long size = (1 + id) * 3 * MB;
                String to = "h" + (1 + (id + 1 + id % 4) % 6);
                subject.report(new FlowReport(key(id), event / 5, "h" + (1 + id % 6), to, size, size, 0), now);
            } else if (event < 9) {
                subject.finish(key(id), 0);
            } else {
                network = DiamondNetwork.network().without("s" + (1 + id % 2), "s" + (3 + id % 3));
                subject.setNetwork(network);
            }
            apply(subject.replan(now), switches);
            assertThat(switches.values()).containsExactlyInAnyOrderElementsOf(subject.rules());
            List<Link> used = switches.values().stream()
                    .flatMap(rule -> rule.path().links().stream())
                    .collect(Collectors.toList());
            assertThat(used).isSubsetOf(network.links());
        }
        apply(subject.replan(now + SETTINGS.idleNanos() + 1), switches);
        assertThat(switches).isEmpty();
        assertThat(subject.isIdle()).isTrue();
    }

    /** The paper's Table 1 when B arrives: C first and then B is the best order, with a worst ratio of 7/3. */
    @Test
    void rulesOnTheFastPathGiveALinksFlowsOneExpectedRateThatPutsThemInVdgOrder() {
        Scheduler subject = new Scheduler(DiamondNetwork.network(), SETTINGS.withFastPath(true));
        subject.report(new FlowReport(key(1), 1, "h1", "h2", 400 * MB, 400 * MB, 300 * MS), 300 * MS);
        subject.report(new FlowReport(key(2), 2, "h1", "h2", 300 * MB, 300 * MB, 0), 300 * MS);

        subject.replan(300 * MS);

        long esrBps = subject.rule(key(1)).orElseThrow().esrBps();
        assertThat(subject.rule(key(2)).orElseThrow().esrBps()).isEqualTo(esrBps);
        assertThat(400 * MB * 8e9 / esrBps).as("C's virtual deadline").isLessThan(300 * MS + 300 * MB * 8e9 / esrBps);
    }

    @Test
    void ruleOnTheFastPathSetsThePathOnlyOfAFlowThatLastsManyControlDelays() {
        Scheduler subject = new Scheduler(
                DiamondNetwork.network(), SETTINGS.withFastPath(true).withControlDelayNanos(5 * MS));
        subject.report(new FlowReport(key(1), 1, "h1", "h4", 20 * MB, 20 * MB, 0), 0);
        subject.report(new FlowReport(key(2), 2, "h2", "h5", 200 * MB, 200 * MB, 0), 0);

        subject.replan(0);

        assertThat(subject.rule(key(1)).orElseThrow().pinsPath()).isFalse();
        assertThat(subject.rule(key(2)).orElseThrow().pinsPath()).isTrue();
    }

    @Test
    void ofManyFlowsThatEachEndWithinAControlDelayOnlyThoseThatFitInOneRun() {
        Scheduler subject = new Scheduler(DiamondNetwork.network(), SETTINGS.withControlDelayNanos(5 * MS));
        for (int id = 0; id < 20; id++) {
            subject.report(new FlowReport(key(id), id, "h1", "h2", 2 * MB, 2 * MB, 0), 0);
        }

        subject.replan(0);

        assertThat(subject.flows())
                .as("two end in 5 ms, and one follows")
                .filteredOn(flow -> flow.rank() == Rank.FIRST)
                .hasSize(3);
    }

    private static void apply(List<RuleChange> changes, Map<FlowKey, FlowRule> switches) {
        for (RuleChange change : changes) {
            assertThat(switches.remove(change.key())).isSameAs(change.before().orElse(null));
            change.after().ifPresent(rule -> switches.put(change.key(), rule));
        }
    }

    private boolean start(int id, String source, String destination, long sizeBytes, long nowNanos) {
        return scheduler.report(new FlowReport(key(id), id, source, destination, sizeBytes, sizeBytes, 0), nowNanos);
    }

    private FlowRule rule(int id) {
        return scheduler.rule(key(id)).orElseThrow();
    }

    private String spine(int id) {
        return rule(id).path().links().get(1).to();
    }

    private static FlowKey key(int id) {
        return new FlowKey(1, 2, id, 9);
    }
}
