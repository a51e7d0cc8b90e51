package org.merp.bench.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Rank;
import org.merp.core.network.Network;
import org.merp.core.scheduler.FlowRule;
import org.merp.dataplane.entry.EntryPlanner;
import org.merp.dataplane.entry.PlacedEntry;

class ChecksTest {
    private final Network network = SchedulerBenchmark.fatTree(4);

    @Test
    void orderThatIsNotThePapersIsRefused() throws IOException {
        RandomLinkFlows.Row small = new RandomLinkFlows.Row(1e3, 1e3, 0);
        RandomLinkFlows.Row large = new RandomLinkFlows.Row(1e6, 1e6, 0);
        List<RandomLinkFlows.Row> table = List.of(large, small);

        VdgSpeed.checkOrder(table, List.of(small, large));

        assertThatThrownBy(() -> VdgSpeed.checkOrder(table, table)).hasMessageContaining("not the paper's");
    }

    @Test
    void schedulerThatHasShedAFlowIsRefused() {
        FlowChurn churn = new FlowChurn(network, 50);
        ChurnTarget.One scheduler = churn.fill(new ChurnTarget.One(network), true);
        churn.run(scheduler, 3);
        churn.check(scheduler);

        scheduler.setSettings(scheduler.scheduler().settings().withTableLimit(0));
        churn.run(scheduler, 1);

        assertThatThrownBy(() -> churn.check(scheduler)).hasMessageContaining("of 50 flows");
    }

    /** Between pods, the first two switches have a choice of port, and the first has the queue entry too. */
    @Test
    void onlyEntriesThatDifferAreWrites() {
        List<PlacedEntry> first = entries(0, Rank.FIRST);

        assertThat(RuleWrites.writes(List.of(), first)).isEqualTo(3);
        assertThat(RuleWrites.writes(first, entries(0, Rank.FIRST))).isZero();
        assertThat(RuleWrites.writes(first, entries(0, Rank.REST))).isEqualTo(1);
        assertThat(RuleWrites.writes(first, entries(1, Rank.FIRST)))
                .as("another core")
                .isEqualTo(1);
        assertThat(RuleWrites.writes(first, entries(2, Rank.FIRST)))
                .as("another aggregation switch")
                .isEqualTo(3);
        assertThat(RuleWrites.writes(first, List.of())).isEqualTo(3);
    }

    private List<PlacedEntry> entries(int path, Rank rank) {
        FlowRule rule = new FlowRule(
                new FlowKey(1, 2, 3, 4), network.shortestPaths("h1", "h16").get(path), rank, 1000, 1000);
        return EntryPlanner.place(rule, network, false);
    }
}
