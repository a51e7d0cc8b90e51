package org.merp.dataplane.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.merp.core.flow.Priority;
import org.merp.core.flow.Rank;
import org.merp.core.rate.RateAdjustment;
import org.merp.transport.pipeline.PortProfile;
import org.merp.transport.pipeline.QueueMap;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.SizeClass;

/** The round trip is 100 ticks, so a first-flow is held for 50. */
class FastPathPortTest {
    private final FastPathPort port =
            new FastPathPort(new PortProfile(1_000_000_000, 100, 1, RateAdjustment.DEFAULT), QueueMap.DEFAULT);

    @Test
    void threeFlowsGetThreeRanksAndOnlyTheFirstMaySend() {
        Header first = pass(data(10), 0);
        Header second = pass(data(20), 1);
        Header third = pass(data(30), 2);

        assertThat(new Rank[] {first.rank, second.rank, third.rank}).containsExactly(Rank.values());
        assertThat(new long[] {first.asrKbps, second.asrKbps, third.asrKbps}).containsExactly(999_000, 8000, 1000);
        assertThat(first.thetaKbps).isEqualTo(800_000);
    }

    @Test
    void moreUrgentFlowPreempts() {
        pass(data(20), 0);

        assertThat(pass(data(10), 1).rank).isEqualTo(Rank.FIRST);
        assertThat(pass(data(20), 2).rank).isEqualTo(Rank.SECOND);
    }

    @Test
    void silentHolderExpiresAcrossTheClocksWrap() {
        pass(data(10), -10);

        assertThat(pass(data(20), 40).rank).isEqualTo(Rank.SECOND);
        assertThat(pass(data(20), 41).rank).isEqualTo(Rank.FIRST);
    }

    @Test
    void lastPacketFreesThePortAtOnce() {
        Header last = data(10);
        last.flags |= Header.RELEASE;
        pass(data(11), 0);
        pass(last, 1);

        assertThat(pass(data(20), 2).rank).isEqualTo(Rank.FIRST);
    }

    @Test
    void packetThatOnlyAsksOrLostUpstreamTakesNothing() {
        Header probe = data(10);
        probe.type = PacketType.DET;
        probe.flags = 0;
        Header loser = data(10);
        loser.rank = Rank.REST;
        pass(probe, 0);

        assertThat(pass(loser, 1).rank).isEqualTo(Rank.REST);
        assertThat(pass(data(20), 2).rank).isEqualTo(Rank.FIRST);
    }

    @Test
    void loserDropsOneQueueFromItsSizeClassesStart() {
        assertThat(queue(SizeClass.LONG, 10)).isEqualTo(Priority.MIDDLE);
        assertThat(queue(SizeClass.LONG, 20)).isEqualTo(Priority.LOW);
        assertThat(queue(SizeClass.MEDIUM, 5)).isEqualTo(Priority.HIGH);
        assertThat(queue(SizeClass.MEDIUM, 20)).isEqualTo(Priority.MIDDLE);
        assertThat(queue(SizeClass.SHORT, 30)).isEqualTo(Priority.MIDDLE);
        assertThat(queue(SizeClass.TINY, 30)).isEqualTo(Priority.HIGH);
    }

    @Test
    void flowsThatLostUpstreamStayOutOfTheHighQueueOfAnIdlePort() {
        Header loser = data(10);
        loser.flags |= SizeClass.SHORT.flags();
        loser.rank = Rank.SECOND;

        assertThat(port.process(loser, 0)).isEqualTo(Priority.MIDDLE);
    }

    @Test
    void portThatIsFourTimesAsFastHasAFirstFlowInEachOfFourLanes() {
        FastPathPort fast = new FastPathPort(
                new PortProfile(4_000_000_000L, 1_000_000_000, 100, 1, RateAdjustment.DEFAULT), QueueMap.DEFAULT);
        List<Header> packets =
                IntStream.range(0, 5).mapToObj(label -> data(0x100 + label)).collect(Collectors.toList());

        packets.forEach(packet -> fast.process(packet, 0));

        assertThat(packets)
                .extracting(packet -> packet.rank)
                .containsExactly(Rank.FIRST, Rank.FIRST, Rank.FIRST, Rank.FIRST, Rank.SECOND);
    }

    private Priority queue(SizeClass size, int urgency) {
        Header header = data(urgency);
        header.flags |= size.flags();
        return port.process(header, 0);
    }

    private Header pass(Header header, int nowTicks) {
        port.process(header, nowTicks);
        return header;
    }

    private static Header data(int urgency) {
        Header header = new Header();
        header.type = PacketType.DATA;
        header.flags = Header.CLAIM;
        header.urgency = urgency;
        header.asrKbps = 9_990_000;
        header.thetaKbps = 8_000_000;
        return header;
    }
}
