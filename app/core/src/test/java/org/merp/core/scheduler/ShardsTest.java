package org.merp.core.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.merp.core.DiamondNetwork;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.flow.Rank;
import org.merp.core.network.Membership;
import org.merp.core.network.Network;
import org.merp.core.network.ShardMap;

/** Three shards, one for each rack, with two senders for one receiver. A megabyte takes a millisecond. */
class ShardsTest {
    private static final long MB = 1_000_000;
    private static final long MS = 1_000_000;
    private static final Network NETWORK = DiamondNetwork.network();
    private static final SchedulerSettings SETTINGS =
            SchedulerSettings.defaults().withRouting(SchedulerSettings.Routing.ECMP);

    private final List<Scheduler> shards = IntStream.range(0, 3)
            .mapToObj(shard -> {
                Scheduler scheduler = new Scheduler(NETWORK, SETTINGS);
                scheduler.setMembership(Membership.of(shard, 3));
                return scheduler;
            })
            .collect(Collectors.toList());

    @Test
    void everyLinkHasOneShardAndALossMovesOnlyTheLostSwitches() {
        ShardMap whole = new ShardMap(NETWORK, Membership.of(0, 3));
        ShardMap reduced = new ShardMap(NETWORK, new Membership(0, 3, Set.of(0, 2)));

        assertThat(List.of("h1", "h2", "h3", "h4", "h5", "h6")).map(whole::of).containsExactly(0, 0, 1, 1, 2, 2);
        assertThat(NETWORK.links())
                .allSatisfy(link -> assertThat(reduced.of(link)).isIn(0, 2));
        assertThat(NETWORK.switches())
                .filteredOn(name -> whole.of(name) != 1)
                .allSatisfy(name -> assertThat(reduced.of(name)).isEqualTo(whole.of(name)));
    }

    @Test
    void flowsOfTwoShardsTakeTurnsAtAThirdsReceiver() {
        report(1, "h1", 900 * MB, 0);
        report(2, "h3", 100 * MB, 0);
        settle(0);

        assertThat(shards).map(shard -> shard.flows().size()).containsExactly(1, 1, 0);
        assertThat(rank(1, 2)).isEqualTo(Rank.FIRST);
        assertThat(rank(0, 1)).isEqualTo(Rank.SECOND);

        shards.get(1).finish(key(2), 2);
        settle(MS);
        assertThat(rank(0, 1)).isEqualTo(Rank.FIRST);
    }

    @Test
    void flowIsNotHeldByAShardThatHasGoneSilent() {
        report(1, "h1", 90_000 * MB, 0);
        report(2, "h3", 10_000 * MB, 0);
        settle(0);
        assertThat(rank(0, 1)).isEqualTo(Rank.SECOND);

        for (long now = 0; now <= 2200 * MS; now += 200 * MS) {
            report(1, "h1", 90_000 * MB, now);
            shards.get(0).replan(now);
        }
        assertThat(rank(0, 1)).isEqualTo(Rank.FIRST);
    }

    @Test
    void guestWhoseHomeIsLostFreesItsLinksAtOnce() {
        report(1, "h1", 900 * MB, 0);
        report(2, "h3", 100 * MB, 0);
        settle(0);

        for (int shard = 0; shard < 3; shard++) {
            shards.get(shard).setMembership(new Membership(shard, 3, Set.of(0, 2)));
        }
        settle(MS);

        assertThat(rank(0, 1)).isEqualTo(Rank.FIRST);
        assertThat(shards.get(1).rules()).isEmpty();
    }

    /** Every shard is told, and only the sender's takes it. */
    private void report(int id, String source, long bytes, long nowNanos) {
        FlowReport report = new FlowReport(key(id), id, source, "h5", bytes, bytes, nowNanos);
        assertThat(shards.stream()
                        .filter(shard -> shard.report(report, nowNanos))
                        .count())
                .isOne();
    }

    private void settle(long nowNanos) {
        for (int turn = 0; turn < 12; turn++) {
            int from = turn % 3;
            shards.get(from).replan(nowNanos);
            shards.get(from).sendLetters((letter, to) -> shards.get(to).receive(from, letter, nowNanos));
        }
    }

    private Rank rank(int shard, int id) {
        return shards.get(shard).rule(key(id)).orElseThrow().rank();
    }

    private static FlowKey key(int id) {
        return new FlowKey(id, 5, id, 1);
    }
}
