package org.merp.transport.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Senders that are told neither rate nor round trip, on an interface of 1 Gbit/s. */
class LearningTest {
    private static final long SIZE_BYTES = 2000L * VirtualPath.SETTINGS.segmentBytes();
    private static final TransportSettings UNTOLD = PathEstimate.onLink(TransportSettings.defaults(), 1_000_000_000);

    @ParameterizedTest
    @CsvSource({"1000000,0", "10000000,0", "10000000,10000000", "100000000,1000000"})
    void flowTakesNoLongerThanOneThatIsToldAndLosesNothing(long rateBps, long oneWayNanos) {
        VirtualPath told = behindASwitch(rateBps, oneWayNanos);
        long rttNanos = 2 * (oneWayNanos + VirtualPath.ONE_WAY_NANOS) + 1500 * 8_000_000_000L / rateBps;
        told.senderSettings = UNTOLD.withLineRateBps(rateBps).withFabricRttNanos(rttNanos);
        VirtualPath learning = behindASwitch(rateBps, oneWayNanos);

        send(told);
        send(learning);

        assertThat(learning.nowNanos).isLessThan(told.nowNanos * 105 / 100);
        assertThat(learning.overflows).isZero();
        assertThat(learning.estimate.rateBps(UNTOLD)).isCloseTo(rateBps, withinPercentage(1));
    }

    @Test
    void laterFlowStartsAtTheLearntRate() {
        VirtualPath path = behindASwitch(10_000_000, 10_000_000);
        send(path);

        path.start(SIZE_BYTES);
        path.runFor(5_000_000);

        assertThat(path.queuedPackets()).isLessThan(3);
    }

    @Test
    void whatIsStatedStays() {
        VirtualPath path = behindASwitch(10_000_000, 10_000_000);
        send(path);

        TransportSettings stated = UNTOLD.withLineRateBps(50_000_000).withFabricRttNanos(123_000);
        TransportSettings used = path.estimate.apply(PathEstimate.onLink(stated, 20_000_000));

        assertThat(used.lineRateBps()).isEqualTo(50_000_000);
        assertThat(used.fabricRttNanos()).isEqualTo(123_000);
    }

    @Test
    void pathWithoutMerpSwitchesTeachesNothing() {
        VirtualPath path = new VirtualPath(1);
        path.senderSettings = UNTOLD;
        path.bottleneckBps = 10_000_000;

        send(path);

        assertThat(path.estimate.rateBps(UNTOLD)).isEqualTo(1_000_000_000);
        assertThat(path.estimate.rttNanos(UNTOLD)).isEqualTo(UNTOLD.fabricRttNanos());
    }

    /** The switch ranks every packet first, and writes its port's rates as the protocol says. */
    private static VirtualPath behindASwitch(long rateBps, long oneWayNanos) {
        VirtualPath path = new VirtualPath(1);
        path.senderSettings = UNTOLD;
        path.bottleneckBps = rateBps;
        path.bufferPackets = 100;
        path.delay = nanos -> nanos + oneWayNanos;
        path.middlebox = header -> {
            if (!header.type.isAnswer()) {
                header.hops = 1;
                header.asrKbps = Math.min(header.asrKbps, rateBps * 999 / 1_000_000);
                header.thetaKbps = Math.min(header.thetaKbps, rateBps * 8 / 10_000);
            }
            return true;
        };
        return path;
    }

    private static void send(VirtualPath path) {
        Sender sender = path.start(SIZE_BYTES);
        path.runToEnd();
        assertThat(sender.failure()).isEmpty();
    }
}
