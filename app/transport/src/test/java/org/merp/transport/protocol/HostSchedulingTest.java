package org.merp.transport.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Rank;
import org.merp.core.flow.Urgency;
import org.merp.core.network.Link;
import org.merp.core.network.Path;
import org.merp.core.rate.RateAdjustment;
import org.merp.core.scheduler.FlowRule;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.RateAdvice;
import org.merp.transport.wire.SizeClass;

/** How a sender orders its own flows and obeys switches and the controller. */
class HostSchedulingTest {
    private static final int SEGMENT = VirtualPath.SETTINGS.segmentBytes();
    private static final long MS = 1_000_000;

    private final VirtualPath path = new VirtualPath(1);

    @Test
    void hostServesItsShortestFlowFirst() {
        path.start(900L * SEGMENT);
        path.start(100L * SEGMENT);
        path.start(300L * SEGMENT);

        path.runToEnd();

        assertThat(path.ended).containsExactly(1, 2, 0);
        assertThat(data().subList(0, 100)).allMatch(header -> header.transferId == 1);
    }

    @Test
    void longFlowOvertakesShortOnesAfterWaiting() {
        Sender waiting = path.start(1000L * SEGMENT);
        for (int i = 0; i < 500 && !waiting.isDone(); i++) {
            path.start(100L * SEGMENT);
            path.runFor(1_200_000);
        }

        assertThat(waiting.isDone()).isTrue();
    }

    @Test
    void urgencyNeverRisesAndTheLastPacketReleases() {
        path.start(500L * SEGMENT);

        path.runToEnd();

        assertThat(path.sent).extracting(header -> -header.urgency).isSorted();
        assertThat(data()).filteredOn(header -> header.has(Header.RELEASE)).containsExactly(data().get(499));
    }

    @Test
    void pacesAtTheRateThatASlowerLinkAllows() {
        path.middlebox = header -> rewrite(header, Rank.FIRST, 99_900, 80_000);
        path.start(1000L * SEGMENT);

        path.runToEnd();

        assertThat(path.nowNanos).isBetween(118 * MS, 122 * MS);
    }

    @Test
    void postponedFlowProbesWithoutResendingAndResumesOnBoost() {
        path.middlebox = header -> rewrite(header, Rank.REST, 1000, 800_000) && !waitsInAQueue(header);
        Sender sender = path.start(1000L * SEGMENT);
        path.runFor(100 * MS);

        assertThat(data())
                .extracting(header -> header.sequence)
                .doesNotHaveDuplicates()
                .hasSizeLessThan(15);
        assertThat(path.count(PacketType.DET)).isBetween(10L, 200L);

        path.middlebox = header -> rewrite(header, Rank.FIRST, 999_000, 800_000);
        path.runToEnd();
        assertThat(sender.failure()).isEmpty();
        assertThat(path.nowNanos).isLessThan(125 * MS);
    }

    @Test
    void postponedFlowQueuesNoMoreOnAPathThatPauses() {
        path.delay = nanos -> nanos % (2 * MS) < MS ? nanos : nanos - nanos % (2 * MS) + 2 * MS;
        path.middlebox = header -> rewrite(header, Rank.REST, 1000, 800_000) && !waitsInAQueue(header);
        path.start(1000L * SEGMENT);

        path.runFor(100 * MS);

        assertThat(data()).extracting(header -> header.sequence).isNotEmpty().allMatch(sequence -> sequence < 15);
    }

    @Test
    void flowThatHasWaitedLongStaysOutOfTheHighQueueAndCostsAlmostNothing() {
        path.middlebox = header -> rewrite(header, Rank.REST, 1000, 800_000) && !waitsInAQueue(header);
        Sender sender = path.start(1000L * SEGMENT);
        path.runFor(40_000 * MS);
        path.sent.clear();

        path.runFor(60_000 * MS);

        assertThat(sender.isDone()).isFalse();
        assertThat(data()).isEmpty();
        assertThat(path.sent)
                .as("two reports a second, and a probe in every two")
                .hasSizeBetween(145, 155);
    }

    /** Without the fast path a demoted flow is never first, so it must find its losses while it is postponed. */
    @Test
    void flowThatAdviceKeepsPostponedStillRecoversALostWindow() {
        path.middlebox = header -> header.type != PacketType.DATA || path.nowNanos > 50 * MS;
        Sender sender = path.start(100L * SEGMENT);

        for (int i = 0; i < 100 && !sender.isDone(); i++) {
            path.runFor(MS);
            path.deliver(advice(path.sent.get(0), Rank.REST, 1_000_000));
            path.runFor(50 * MS);
        }

        assertThat(sender.isDone()).isTrue();
        assertThat(sender.failure()).isEmpty();
    }

    @Test
    void postponedFlowMovesToTheOnePathThatIsOpen() {
        int open = 7;
        path.middlebox = header -> {
            boolean wins = Urgency.labelOf(header.urgency) % 16 == open;
            rewrite(header, wins ? Rank.FIRST : Rank.SECOND, wins ? 999_000 : 8000, 800_000);
            header.hops = 3;
            return wins || !waitsInAQueue(header);
        };
        Sender sender = path.start(1000L * SEGMENT);

        path.runToEnd();

        assertThat(sender.failure()).isEmpty();
        assertThat(path.nowNanos).as("12 ms of data and twenty round trips").isLessThan(14_300_000);
    }

    @Test
    void expectedRateLowersTheWeightInStepWithTheTimeToTheVirtualDeadline() {
        path.middlebox = header -> {
            header.esrKbps = 10_000;
            return rewrite(header, Rank.REST, 1000, 800_000) && !waitsInAQueue(header);
        };
        path.start(1000L * SEGMENT);

        path.runFor(600 * MS);

        Header last = path.sent.get(path.sent.size() - 1);
        double leftShare = 1 - last.ageNanos / (1200.0 * MS);
        assertThat(last.urgency)
                .as("1,000 packets at 10 Mbit/s are due after 1.2 s")
                .isBetween(
                        Urgency.encode(1000 * SEGMENT * leftShare, 0),
                        Urgency.encode(1000 * SEGMENT * leftShare * 1.07, 0));
    }

    @Test
    void sweeperFindsALostTailWithoutWaitingForTheTimeOut() {
        Set<Integer> lostOnce = new HashSet<>();
        path.middlebox = header -> rewrite(header, Rank.FIRST, 999_000, 800_000)
                && !(header.type == PacketType.DATA && header.sequence >= 97 && lostOnce.add(header.sequence));
        path.start(100L * SEGMENT);

        path.runToEnd();

        assertThat(path.count(PacketType.DATA)).isEqualTo(103);
        assertThat(path.nowNanos).as("1.2 ms of data and five round trips").isLessThan(1_800_000);
    }

    @Test
    void advicePostponesAFlowUntilTheControllerFallsSilent() {
        path.bottleneckBps = 10_000_000;
        path.start(100_000L * SEGMENT);
        path.runFor(20 * MS);

        path.deliver(advice(path.sent.get(0), Rank.REST, 1_000_000));
        path.runFor(100 * MS);
        int postponed = path.inFlight();

        path.runFor(1000 * MS);
        assertThat(path.inFlight()).isGreaterThan(postponed + 1);
    }

    @Test
    void onlyLongFlowsAskToBeReported() {
        path.start(SEGMENT);
        path.start(2000L * SEGMENT);

        path.runToEnd();

        assertThat(path.sent)
                .filteredOn(header -> header.has(Header.REPORT))
                .allMatch(header -> header.transferId == 1)
                .extracting(header -> header.type)
                .startsWith(PacketType.SYN, PacketType.DET)
                .endsWith(PacketType.FIN);
    }

    /** A sweeper waits wherever the data does. */
    private static boolean waitsInAQueue(Header header) {
        return (header.type == PacketType.DATA || header.type == PacketType.DET)
                && header.sizeClass() != SizeClass.TINY;
    }

    private static Header advice(Header reported, Rank rank, long asrBps) {
        Path anyPath = new Path(List.of(new Link("a", 1, "b", 1, 1_000_000_000, 0)));
        return RateAdvice.of(
                reported,
                new FlowRule(new FlowKey(1, 2, 3, 4), anyPath, rank, asrBps, 1_000_000),
                RateAdjustment.DEFAULT);
    }

    /** What a switch does to a forward packet. */
    private static boolean rewrite(Header header, Rank rank, long asrKbps, long thetaKbps) {
        if (!header.type.isAnswer()) {
            header.hops = 1;
            header.rank = rank;
            header.asrKbps = asrKbps;
            header.thetaKbps = thetaKbps;
        }
        return true;
    }

    private List<Header> data() {
        return path.sent.stream()
                .filter(header -> header.type == PacketType.DATA)
                .collect(Collectors.toList());
    }
}
