package org.merp.core.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.merp.core.DiamondNetwork;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.flow.Rank;
import org.merp.core.network.Link;

/** With this many flows a replan covers only some of them. A megabyte takes a millisecond. */
class ManyFlowsTest {
    private static final int FLOWS = 1500;
    private static final long MB = 1_000_000;
    private static final long MS = 1_000_000;

    private final Random random = new Random(1);
    private final Scheduler scheduler =
            new Scheduler(DiamondNetwork.network(), SchedulerSettings.defaults().withIdleNanos(1_000_000 * MS));
    private final Map<FlowKey, FlowRule> switches = new HashMap<>();
    private final List<Integer> active = new ArrayList<>();
    private int started;

    @BeforeEach
    void fill() {
        while (started < FLOWS) {
            startAny(0);
        }
        replan(0);
    }

    @Test
    void throughChurnEachFlowHasOneRuleAndNoLinkHasTwoFirstFlows() {
        for (int step = 1; step <= 600; step++) {
            long now = step * 20_000L;
            int ending = step % 2 == 0 ? active.get(random.nextInt(active.size())) : anyFirstFlow();
            active.remove((Integer) ending);
            scheduler.finish(key(ending), ending);
            startAny(now);
            replan(now);

            assertThat(switches).hasSize(FLOWS).doesNotContainKey(key(ending));
            List<Link> owned = switches.values().stream()
                    .filter(rule -> rule.rank() == Rank.FIRST)
                    .flatMap(rule -> rule.path().links().stream())
                    .collect(Collectors.toList());
            assertThat(owned).isNotEmpty().doesNotHaveDuplicates();
        }
    }

    @Test
    void shortFlowTakesItsLinksAtOnceAndHandsThemBack() {
        scheduler.report(new FlowReport(key(-1), -1, "h1", "h3", 10 * MB, 10 * MB, 0), 1000);
        replan(1000);
        FlowRule rule = switches.get(key(-1));
        assertThat(rule.rank()).isEqualTo(Rank.FIRST);

        scheduler.finish(key(-1), -1);
        replan(2000);

        assertThat(switches.values())
                .filteredOn(other -> other.rank() == Rank.FIRST)
                .anyMatch(other ->
                        other.path().links().contains(rule.path().links().get(0)));
    }

    @Test
    void memrStillSpreadsTheFlowsOverBothSpines() {
        for (int step = 1; step <= 400; step++) {
            scheduler.report(new FlowReport(key(-step), 0, "h1", "h3", 50_000 * MB, 50_000 * MB, 0), 0);
            replan(0);
        }

        long viaFirst = switches.values().stream()
                .filter(rule -> rule.key().sourcePort() < 0)
                .filter(rule -> rule.path().toString().contains("s1"))
                .count();
        assertThat(viaFirst).isBetween(190L, 210L);
    }

    @Test
    void nextFlowStartsInTimeThoughNoEventTouchesItsLinks() {
        scheduler.report(new FlowReport(key(-1), -1, "h1", "h3", 90 * MB, 90 * MB, 0), 0);
        scheduler.report(new FlowReport(key(-2), -2, "h1", "h3", 80 * MB, 80 * MB, 0), 0);
        replan(0);
        assertThat(switches.get(key(-1)).rank()).isNotEqualTo(Rank.FIRST);

        for (long now = MS; now < 120 * MS; now += MS) {
            replan(now);
        }

        assertThat(switches.get(key(-1)).rank()).isEqualTo(Rank.FIRST);
    }

    @Test
    void flowThatWasTakenToBeEndingTakesItsLinksBackWhenItReports() {
        scheduler.report(new FlowReport(key(-1), -1, "h1", "h3", 90 * MB, 90 * MB, 0), 0);
        scheduler.report(new FlowReport(key(-2), -2, "h1", "h3", 80 * MB, 80 * MB, 0), 0);
        long now = 0;
        replan(now);
        while (switches.get(key(-1)).rank() != Rank.FIRST && now < 200 * MS) {
            now += MS;
            replan(now);
        }
        assertThat(List.of(-1, -2)).allMatch(id -> switches.get(key(id)).rank() == Rank.FIRST);

        scheduler.report(new FlowReport(key(-2), -2, "h1", "h3", 80 * MB, 40 * MB, now), now);
        replan(now);

        assertThat(List.of(-1, -2))
                .filteredOn(id -> switches.get(key(id)).rank() == Rank.FIRST)
                .hasSize(1);
    }

    private void startAny(long nowNanos) {
        int source = random.nextInt(6);
        int destination = (source + 1 + random.nextInt(5)) % 6;
        long size = (1000 + random.nextInt(9000)) * MB;
        scheduler.report(
                new FlowReport(key(started), started, "h" + (source + 1), "h" + (destination + 1), size, size, 0),
                nowNanos);
        active.add(started++);
    }

    private int anyFirstFlow() {
        return active.stream()
                .filter(id -> switches.get(key(id)).rank() == Rank.FIRST)
                .findFirst()
                .orElseThrow();
    }

    private void replan(long nowNanos) {
        for (RuleChange change : scheduler.replan(nowNanos)) {
            assertThat(switches.remove(change.key())).isSameAs(change.before().orElse(null));
            change.after().ifPresent(rule -> switches.put(change.key(), rule));
        }
    }

    private static FlowKey key(int id) {
        return new FlowKey(1, 2, id, 9);
    }
}
