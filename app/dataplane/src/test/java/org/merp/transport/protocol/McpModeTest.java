package org.merp.transport.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumSet;
import java.util.Set;
import java.util.function.Predicate;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.merp.core.flow.Priority;
import org.merp.core.rate.RateAdjustment;
import org.merp.dataplane.model.FastPathPort;
import org.merp.transport.pipeline.PortProfile;
import org.merp.transport.pipeline.QueueMap;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;

/** The production sender in MCP mode, behind the model of a 500 Mbit/s port that marks above 20 packets. */
class McpModeTest {
    private static final long MILLISECOND = 1_000_000;

    /** What the port sends in a millisecond. */
    private static final long MILLISECOND_BYTES = 500_000 / 8 * 1412 / 1500;

    private final VirtualPath path = new VirtualPath(1);
    private final Set<Priority> dataQueues = EnumSet.noneOf(Priority.class);
    private double longestQueue;

    @BeforeEach
    void addSwitch() {
        path.mcp = true;
        path.bottleneckBps = 500_000_000;
        path.bufferPackets = 100;
        PortProfile profile =
                new PortProfile(path.bottleneckBps, VirtualPath.SETTINGS.fabricRttNanos(), 1, RateAdjustment.DEFAULT);
        FastPathPort port = new FastPathPort(profile, QueueMap.DEFAULT);
        path.middlebox = header -> {
            Priority queue = port.process(header, (int) path.nowNanos);
            if (header.type == PacketType.DATA) {
                dataQueues.add(queue);
                longestQueue = Math.max(longestQueue, path.queuedPackets());
            }
            return true;
        };
    }

    @Test
    void loneFlowTakesMostOfItsTimeAndQueuesNothing() {
        Sender sender = path.start(50 * MILLISECOND_BYTES, 100 * MILLISECOND);
        path.runToEnd();

        assertThat(sender.failure()).isEmpty();
        assertThat(path.nowNanos).isBetween(70 * MILLISECOND, 100 * MILLISECOND);
        assertThat(longestQueue).isLessThan(10);
    }

    @Test
    void flowThatNeedsMoreThanAFairShareGetsIt() {
        Sender tight = path.start(60 * MILLISECOND_BYTES, 100 * MILLISECOND);
        Sender loose = path.start(80 * MILLISECOND_BYTES, 400 * MILLISECOND);
        path.runFor(100 * MILLISECOND);
        assertThat(tight.acknowledgedBytes()).isEqualTo(60 * MILLISECOND_BYTES);

        path.runToEnd();
        assertThat(loose.failure()).isEmpty();
        assertThat(path.overflows).isZero();
    }

    @Test
    void flowWithADeadlineKeepsItsRateBesideOneWithout() {
        Sender due = path.start(60 * MILLISECOND_BYTES, 100 * MILLISECOND);
        path.start(200 * MILLISECOND_BYTES);
        path.runFor(100 * MILLISECOND);

        assertThat(due.acknowledgedBytes()).isEqualTo(60 * MILLISECOND_BYTES);
    }

    @Test
    void flowsWithoutDeadlinesFillThePortAndKeepItsQueueShort() {
        path.start(100 * MILLISECOND_BYTES);
        path.start(100 * MILLISECOND_BYTES);
        path.runFor(20 * MILLISECOND);
        longestQueue = 0;
        path.runToEnd();

        assertThat(path.nowNanos).isBetween(200 * MILLISECOND, 220 * MILLISECOND);
        assertThat(longestQueue).isLessThan(20);
        assertThat(path.overflows).isZero();
    }

    @Test
    void flowThatThePortCannotCarryInTimeIsGivenUpEarly() {
        Sender sender = path.start(150 * MILLISECOND_BYTES, 100 * MILLISECOND);
        path.runToEnd();

        assertThat(sender.isGivenUp()).isTrue();
        assertThat(sender.failure()).contains("it has fallen too far behind the rate that its deadline needs");
        assertThat(path.nowNanos).isLessThan(10 * MILLISECOND);
    }

    @Test
    void allDataSharesOneQueueAndTheControllerHearsNothing() {
        path.start(3000);
        path.start(20 * MILLISECOND_BYTES, 200 * MILLISECOND);
        path.start(20 * MILLISECOND_BYTES);
        path.runToEnd();

        assertThat(dataQueues).containsExactly(Priority.MIDDLE);
        assertThat(path.sent).noneMatch(header -> header.has(Header.REPORT) || header.has(Header.NO_ACK));
    }

    @Test
    void oneLongSilenceDoesNotEndAFlowThatHasTime() {
        Predicate<Header> port = path.middlebox;
        path.middlebox = header -> path.nowNanos / MILLISECOND / 5 != 2 && port.test(header);
        Sender sender = path.start(50 * MILLISECOND_BYTES, 200 * MILLISECOND);
        path.runToEnd();

        assertThat(sender.failure()).isEmpty();
    }

    @Test
    void flowsSurviveLossAndReorderingOnAPathThatNeverMarks() {
        path.middlebox = header -> true;
        path.loss = 0.02;
        path.reordering = 0.02;
        path.duplication = 0.02;
        Sender due = path.start(10 * MILLISECOND_BYTES, 1000 * MILLISECOND);
        Sender other = path.start(10 * MILLISECOND_BYTES);
        path.runToEnd();

        assertThat(due.failure()).isEmpty();
        assertThat(other.failure()).isEmpty();
    }
}
