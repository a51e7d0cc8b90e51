package org.merp.transport.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.TransferStatus;

/** The two ends on a network with no MERP switch. */
class ReliabilityTest {
    private static final int SEGMENT = VirtualPath.SETTINGS.segmentBytes();
    private static final long SECOND = 1_000_000_000;

    private final VirtualPath path = new VirtualPath(1);

    @ParameterizedTest
    @CsvSource({"0, 1", "1, 1", "1412, 1", "1413, 2", "50000000, 35411"})
    void everySegmentIsStoredOnceThroughLossReorderingAndDuplication(long sizeBytes, int segments) {
        path.loss = 0.05;
        path.reordering = 0.05;
        path.duplication = 0.05;
        Sender sender = path.start(sizeBytes);

        path.runToEnd();

        assertThat(sender.failure()).isEmpty();
        assertThat(path.stored.get(0).cardinality()).isEqualTo(segments);
        assertThat(path.stored.get(0).length()).isEqualTo(segments);
    }

    @Property(seed = "1", tries = 300)
    void concurrentFlowsAllArriveUnderHeavyFaults(@ForAll long seed, @ForAll @IntRange(max = 80) int segments) {
        VirtualPath faulty = new VirtualPath(seed);
        faulty.loss = 0.15;
        faulty.reordering = 0.3;
        faulty.duplication = 0.2;
        Sender small = faulty.start((long) segments * SEGMENT + 1);
        Sender large = faulty.start(100L * SEGMENT);

        faulty.runToEnd();

        assertThat(small.failure()).isEmpty();
        assertThat(large.failure()).isEmpty();
        assertThat(faulty.stored.get(0).cardinality()).isEqualTo(segments + 1);
        assertThat(faulty.stored.get(1).cardinality()).isEqualTo(100);
    }

    @ParameterizedTest
    @CsvSource({"SYN", "SYNACK", "DATA", "DATAACK", "FIN", "FINACK"})
    void losingTheFirstPacketOfAnyTypeOnlyDelaysAFlow(PacketType type) {
        Set<PacketType> seen = new HashSet<>();
        path.middlebox = header -> !seen.add(header.type) || header.type != type;
        Sender sender = path.start(100);

        path.runToEnd();

        assertThat(seen).contains(type);
        assertThat(sender.failure()).isEmpty();
        assertThat(path.nowNanos).isLessThan(10 * VirtualPath.SETTINGS.minRtoNanos());
    }

    @ParameterizedTest
    @CsvSource({"1000000", "100000000"})
    void restartedReceiverThatGetsALateSynFailsTheFlow(long sizeBytes) {
        Sender sender = path.start(sizeBytes);
        path.runFor(SECOND / 1000);
        path.receivers.clear();
        path.stored.clear();
        path.deliver(path.sent.get(0));

        path.runToEnd();

        assertThat(sender.failure()).get().asString().contains("restarted");
    }

    @Test
    void loneFlowRunsAtLineRateAndResendsNothing() {
        path.start(1000L * SEGMENT);

        path.runToEnd();

        assertThat(path.count(PacketType.DATA)).isEqualTo(1000);
        assertThat(path.nowNanos).isBetween(12_000_000L, 12_300_000L);
    }

    @Test
    void reorderingAloneCausesFewResends() {
        path.reordering = 0.1;
        path.start(5000L * SEGMENT);

        path.runToEnd();

        assertThat(path.count(PacketType.DATA)).isBetween(5000L, 5050L);
    }

    @Test
    void backsOffToASlowLinkWithASmallBuffer() {
        path.bottleneckBps = 100_000_000;
        path.bufferPackets = 5;
        path.start(5000L * SEGMENT);

        path.runToEnd();

        assertThat(path.overflows)
                .as("a sender that did not back off would lose half")
                .isBetween(1, 400);
        assertThat(path.nowNanos).as("the link needs 600 ms").isLessThan(700_000_000);
    }

    @Test
    void deadPeerFailsTheFlowAtTheTimeOutWithFewPacketsSent() {
        Sender sender = path.start(100_000_000);
        path.runFor(SECOND / 10);
        path.loss = 1;
        path.sent.clear();

        path.runToEnd();

        assertThat(sender.failure()).contains("no answer from the receiver for 10 s");
        assertThat(path.nowNanos).isBetween(10 * SECOND, 10 * SECOND + SECOND / 5);
        assertThat(path.sent).hasSizeLessThan(150);
    }

    @Test
    void flowWhoseDataNeverArrivesFailsAtTheTimeOutAndSaysSo() {
        path.middlebox = header -> header.type != PacketType.DATA || path.nowNanos < SECOND / 10;
        Sender sender = path.start(100_000_000);

        path.runToEnd();

        assertThat(sender.failure()).contains("the receiver answers, but no data has reached it for 10 s");
        assertThat(path.nowNanos).isBetween(10 * SECOND, 10 * SECOND + SECOND / 5);
    }

    @Test
    void onePacketMessageTakesOnePacketAndOneAnswer() {
        List<PacketType> seen = new ArrayList<>();
        path.middlebox = header -> seen.add(header.type);
        Sender sender = path.start(SEGMENT - 10);
        sender.tryWhole(10);

        path.runToEnd();

        assertThat(sender.failure()).isEmpty();
        assertThat(seen).containsExactly(PacketType.DATA, PacketType.FINACK);
    }

    @ParameterizedTest
    @CsvSource({"DATA", "FINACK"})
    void onePacketMessageThatGetsNoAnswerStartsAgainWithASyn(PacketType dropped) {
        path.middlebox = header -> !header.isWhole() || header.type != dropped;
        Sender sender = path.start(100);
        sender.tryWhole(0);

        path.runToEnd();

        assertThat(sender.failure()).isEmpty();
        assertThat(path.count(PacketType.SYN)).isOne();
        assertThat(path.stored.get(0).cardinality()).isOne();
    }

    @Test
    void windowFollowsARoundTripThatGrowsTenfold() {
        path.delay = nanos -> nanos + (nanos > SECOND / 100 ? 10 * VirtualPath.ONE_WAY_NANOS : 0);
        path.start(50_000L * SEGMENT);

        path.runToEnd();

        assertThat(path.nowNanos).as("the link needs 600 ms").isLessThan(660_000_000);
    }

    @Test
    void windowCoversAPathThatPausesForMostOfTheTime() {
        long periodNanos = 1_300_000;
        path.delay = nanos -> Math.max(nanos, nanos / periodNanos * periodNanos + periodNanos * 4 / 5);
        path.start(50_000L * SEGMENT);

        path.runToEnd();

        assertThat(path.nowNanos).as("the link needs 600 ms").isLessThan(720_000_000);
    }

    /** The period divides the longest gap between reports, so DETs at that gap would all meet one phase of it. */
    @ParameterizedTest
    @ValueSource(longs = {0, 3, 6, 9, 12, 24, 36, 48})
    void windowCoversPausesWhateverTheirPhase(long shiftMillis) {
        long periodNanos = SECOND / 20;
        long shiftNanos = shiftMillis * SECOND / 1000;
        path.delay = nanos -> nanos + Math.max(0, periodNanos * 4 / 5 - (nanos + shiftNanos) % periodNanos);
        path.senderSettings = VirtualPath.SETTINGS
                .withLineRateBps(3_000_000)
                .withFabricRttNanos(8_000_000)
                .withJitterNanos(2_000_000)
                .withMinRtoNanos(80_000_000);
        path.middlebox = header -> header.type != PacketType.DATA || path.nowNanos > SECOND / 1000;
        path.start(5000L * SEGMENT);

        path.runToEnd();

        assertThat(path.nowNanos).as("the link needs 20 s").isLessThan(21 * SECOND);
    }

    @Test
    void flowIsConfirmedOnlyOnceTheReceiverHasStoredIt() {
        path.confirms = false;
        Sender sender = path.start(5000);
        path.runFor(30 * SECOND);
        assertThat(sender.isDone()).isFalse();

        path.receivers.get(0).conclude(TransferStatus.OK);
        path.runToEnd();

        assertThat(sender.failure()).isEmpty();
    }

    @Test
    void refusalMidFlowReachesTheSender() {
        Sender sender = path.start(100_000_000);
        path.runFor(SECOND / 100);

        path.receivers.get(0).conclude(TransferStatus.FAILED);
        path.runToEnd();

        assertThat(sender.failure()).contains(TransferStatus.FAILED.meaning());
    }

    @Test
    void closedWindowStopsDataUntilItOpens() {
        Sender sender = path.start(1000L * SEGMENT);
        path.runFor(1_000_000);
        path.receivers.get(0).setWindow(0);
        path.runFor(1_000_000);
        path.sent.clear();

        path.runFor(20 * SECOND);
        assertThat(path.count(PacketType.DATA)).isZero();
        path.receivers.get(0).setWindow(4);
        path.runToEnd();

        assertThat(sender.failure()).isEmpty();
        assertThat(path.stored.get(0).cardinality()).isEqualTo(1000);
    }

    @Test
    void answersForAnotherFlowOrFromTheFutureAreStrays() {
        Sender sender = path.start(100);
        path.runFor(1);
        Header refusal = Receiver.refuse(path.sent.get(0), TransferStatus.BUSY);

        refusal.transferId = 7;
        assertThat(sender.receive(refusal, SECOND)).isFalse();
        refusal.transferId = 0;
        refusal.ageNanos = 2 * SECOND;
        assertThat(sender.receive(refusal, SECOND)).isFalse();
        assertThat(sender.isDone()).isFalse();
    }
}
