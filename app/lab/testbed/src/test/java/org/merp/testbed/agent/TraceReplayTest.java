package org.merp.testbed.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.merp.testbed.traffic.EmulatedHost;
import org.merp.testbed.traffic.FlowAssignment;
import org.merp.testbed.traffic.FlowDelivery;
import org.merp.testbed.traffic.MerpTransport;
import org.merp.testbed.traffic.TraceTransport;
import org.merp.transport.protocol.TransportSettings;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TraceReplayTest {
    private static final Duration STALL = Duration.ofSeconds(2);

    /** The flow takes 4 s, and is so small that its receiver hands on nothing until it is whole. */
    @Test
    void aSlowFlowThatKeepsMovingOutlastsTheStallTime() throws IOException {
        TransportSettings slow = TransportSettings.defaults().withLineRateBps(200_000);

        FlowDelivery delivery = replay(new MerpTransport(List.of(station("h1"), station("h2")), any -> slow));

        assertThat(delivery.failure()).isEmpty();
        assertThat(delivery.completionNanos().orElseThrow()).isGreaterThan(STALL.toNanos());
    }

    @Test
    void aFlowThatDoesNotMoveFails() {
        assertThat(replay(neverSent -> {}).failure()).hasValue("nothing arrived for 2 s");
    }

    private static FlowDelivery replay(TraceTransport transport) {
        TraceReplay replay = new TraceReplay(List.of(new FlowAssignment("h1", "h2", 100_000, 0, 0)), 0, STALL);
        replay.run(transport, ended -> {});
        return replay.deliveries().get(0);
    }

    private static EmulatedHost station(String name) {
        return new EmulatedHost(name, InetAddress.getLoopbackAddress(), work -> {
            Thread thread = new Thread(work, name);
            thread.setDaemon(true);
            return thread;
        });
    }
}
