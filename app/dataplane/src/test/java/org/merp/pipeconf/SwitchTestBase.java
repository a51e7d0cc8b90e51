package org.merp.pipeconf;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.merp.core.rate.RateAdjustment;
import org.merp.pipeconf.Bmv2.Outcome;
import org.merp.pipeconf.Bmv2.Output;
import org.merp.transport.pipeline.PortProfile;
import org.merp.transport.pipeline.QueueMap;
import p4.v1.P4RuntimeOuterClass.ForwardingPipelineConfig;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * Gives each test a fresh BMv2 with host N on port N, of which it knows host 1 as a source. Port 2 runs at 1 Gbit/s,
 * and holds a first-flow for 50 ticks and a second-flow for 150. Ports 4 and 5 are faster than a host's, and have two
 * lanes and eight.
 */
abstract class SwitchTestBase {
    private static final Map<Integer, Integer> LANES = Map.of(4, 2, 5, 8);

    Bmv2 bmv2;
    Bmv2Client client;

    static PortProfile profile(int port) {
        long rateBps = 1_000_000_000L / (port - 1);
        return new PortProfile(
                rateBps,
                rateBps / LANES.getOrDefault(port, 1),
                100_000L * (port - 1),
                Pipeconf.TICK_NANOS,
                new RateAdjustment(0.999, 0.8));
    }

    static void program(Bmv2Client client) {
        client.write(Update.Type.INSERT, PacketIo.copySession());
        client.writeEntries(Update.Type.INSERT, Scheduling.queues(QueueMap.DEFAULT));
        client.insert(
                Forwarding.host(TestFrame.ip(1), TestFrame.SOURCE_MAC, 1),
                Forwarding.route(TestFrame.ip(1), List.of(1), 1));
        for (int port = 2; port <= Bmv2.PORTS; port++) {
            client.insert(
                    Forwarding.route(TestFrame.ip(port), List.of(port), 1), Scheduling.profile(port, profile(port)));
        }
    }

    final void start(ForwardingPipelineConfig config, int queues) throws IOException, InterruptedException {
        bmv2 = Bmv2.start(config, queues);
        client = bmv2.client();
        program(client);
    }

    final void startShipped() throws IOException, InterruptedException {
        start(Pipeconf.config(), Pipeconf.QUEUES);
    }

    /** The switch's clock is then each frame's {@link TestFrame#ticks}. */
    final void startWithPacketClock() throws IOException, InterruptedException {
        Bmv2.require();
        start(P4Programs.compile("packet_clock"), Pipeconf.QUEUES);
    }

    final void write(Update.Type type, TableEntry entry) {
        client.writeEntries(type, List.of(entry));
    }

    final Outcome send(TestFrame... frames) throws InterruptedException {
        return bmv2.exchange(1, Arrays.stream(frames).map(TestFrame::hex).toList());
    }

    final Output pass(TestFrame frame) throws InterruptedException {
        return pass(frame.hex());
    }

    /** The one frame that comes out when this one goes into port 1. */
    final Output pass(String frame) throws InterruptedException {
        List<Output> outputs = bmv2.exchange(1, List.of(frame)).outputs();
        assertThat(outputs).hasSize(1);
        return outputs.get(0);
    }

    @AfterEach
    final void stop() throws IOException, InterruptedException {
        if (bmv2 != null) {
            bmv2.close();
        }
    }
}
