package org.merp.pipeconf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.core.flow.Rank.FIRST;
import static org.merp.core.flow.Rank.REST;
import static org.merp.core.flow.Rank.SECOND;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.merp.core.flow.Rank;
import org.merp.core.rate.RateAdjustment;
import org.merp.transport.pipeline.PortProfile;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import p4.v1.P4RuntimeOuterClass.Update;

class HoldersTest extends SwitchTestBase {
    @Test
    void threeFlowsGetThreeRanksAndOnlyTheFirstMaySend() throws Exception {
        startWithPacketClock();
        Header[] out = {at(0, data(10)), at(1, data(20)), at(2, data(30))};

        assertThat(out).extracting(h -> h.rank).containsExactly(FIRST, SECOND, REST);
        assertThat(out).extracting(h -> h.asrKbps).containsExactly(999_000L, 8000L, 1000L);
        assertThat(out).extracting(h -> h.thetaKbps).containsOnly(800_000L);
        assertThat(out).extracting(h -> h.hops).containsOnly(1);
    }

    @Test
    void moreUrgentFlowPreempts() throws Exception {
        startWithPacketClock();
        at(0, data(20));

        assertThat(at(1, data(10)).rank).isEqualTo(FIRST);
        assertThat(at(2, data(20)).rank).isEqualTo(SECOND);
        assertThat(at(3, data(10)).rank).isEqualTo(FIRST);
    }

    @Test
    void holdersGoByTheUrgencyInAFlowsRule() throws Exception {
        startWithPacketClock();
        at(0, data(0x1000));
        client.insert(Scheduling.rates(TestFrame.flowTo(2, 1), Long.MAX_VALUE, Long.MAX_VALUE, OptionalInt.of(0x2000)));

        assertThat(at(1, data(0x500)).rank).isEqualTo(SECOND);
    }

    @Test
    void silentHoldersExpireOneTickAfterTheirHoldTimes() throws Exception {
        startWithPacketClock();
        at(1000, data(10));
        assertThat(at(1050, data(20)).rank).isEqualTo(SECOND);
        assertThat(at(1051, data(15)).rank).isEqualTo(FIRST);

        at(1199, data(15));
        assertThat(at(1200, data(30)).rank).isEqualTo(REST);
        assertThat(at(1201, data(30)).rank).isEqualTo(SECOND);
    }

    @Test
    void holdTimeSpansTheClocksWrap() throws Exception {
        startWithPacketClock();
        at(-10, data(10));

        assertThat(at(40, data(20)).rank).isEqualTo(SECOND);
        assertThat(at(41, data(20)).rank).isEqualTo(FIRST);
    }

    @Test
    void lastPacketFreesThePortAtOnce() throws Exception {
        startWithPacketClock();
        Header last = data(10);
        last.flags |= Header.RELEASE;
        at(0, data(11));

        assertThat(at(1, last).rank).isEqualTo(FIRST);
        assertThat(at(2, data(20)).rank).isEqualTo(FIRST);
    }

    @Test
    void packetThatOnlyAsksOrLostUpstreamTakesNothing() throws Exception {
        startWithPacketClock();
        Header loser = data(10);
        loser.rank = SECOND;

        assertThat(at(0, TestFrame.header(PacketType.SYN, 10)).rank).isEqualTo(FIRST);
        assertThat(at(1, TestFrame.header(PacketType.DET, 10)).rank).isEqualTo(FIRST);
        assertThat(at(2, loser).rank).isEqualTo(SECOND);
        assertThat(at(3, data(20)).rank).isEqualTo(FIRST);
    }

    @Test
    void synAndDetAreRankedButFinIsNot() throws Exception {
        startWithPacketClock();
        at(0, data(10));

        assertThat(at(1, TestFrame.header(PacketType.FIN, 15)).rank).isEqualTo(FIRST);
        assertThat(at(2, TestFrame.header(PacketType.SYN, 20)).rank).isEqualTo(SECOND);
        assertThat(at(3, TestFrame.header(PacketType.DET, 30)).rank).isEqualTo(REST);
    }

    @Test
    void eachPortHasItsOwnHoldersAndRates() throws Exception {
        startWithPacketClock();
        at(0, data(10));
        Header out = TestFrame.headerOf(
                pass(new TestFrame(TestFrame.flowTo(3, 1), data(20))).frame());

        assertThat(out.rank).isEqualTo(FIRST);
        assertThat(out.asrKbps).isEqualTo(499_500);
    }

    @Test
    void labelPicksOneOfAFastPortsLanesEachWithItsOwnHolders() throws Exception {
        startWithPacketClock();
        for (int port : new int[] {2, 4, 5}) {
            int lanes = profile(port).lanes();
            List<Rank> ranks = new ArrayList<>();
            for (int label = 0; label < 3 * lanes; label++) {
                ranks.add(through(port, data(0x100 + label)).rank);
            }

            assertThat(ranks)
                    .as("%d lanes", lanes)
                    .isEqualTo(Stream.of(FIRST, SECOND, REST)
                            .flatMap(rank -> Collections.nCopies(lanes, rank).stream())
                            .toList());
        }
    }

    @Test
    void waitingFlowsRateIsThatOfItsLane() throws Exception {
        startWithPacketClock();
        write(
                Update.Type.MODIFY,
                Scheduling.profile(
                        2,
                        new PortProfile(
                                4_000_000_000L,
                                1_000_000_000,
                                100_000,
                                Pipeconf.TICK_NANOS,
                                new RateAdjustment(0.999, 0.8))));
        Header[] out = {at(0, data(0x101)), at(1, data(0x205)), at(2, data(0x3fd))};

        assertThat(out).extracting(h -> h.asrKbps).containsExactly(3_996_000L, 8000L, 1000L);
    }

    @Test
    void shippedProgramExpiresAHolderByTheRealClock() throws Exception {
        startShipped();
        long holdNanos = TimeUnit.SECONDS.toNanos(1);
        PortProfile slow = new PortProfile(1_000_000, 2 * holdNanos, Pipeconf.TICK_NANOS, RateAdjustment.DEFAULT);
        write(Update.Type.MODIFY, Scheduling.profile(2, slow));
        long start = System.nanoTime();
        at(0, data(10));

        while (at(0, data(20)).rank != FIRST) {
            assertThat(System.nanoTime() - start).isLessThan(30 * holdNanos);
        }
        assertThat(System.nanoTime() - start).isGreaterThan(holdNanos);
    }

    private static Header data(int urgency) {
        return TestFrame.header(PacketType.DATA, urgency);
    }

    private Header through(int port, Header header) throws InterruptedException {
        return TestFrame.headerOf(
                pass(new TestFrame(TestFrame.flowTo(port, 1), header)).frame());
    }

    private Header at(int ticks, Header header) throws InterruptedException {
        TestFrame frame = new TestFrame(TestFrame.flowTo(2, 1), header);
        frame.ticks = ticks;
        return TestFrame.headerOf(pass(frame).frame());
    }
}
