package org.merp.pipeconf;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.merp.core.rate.RateAdjustment;
import org.merp.pipeconf.WiredSwitch.Outcome;
import org.merp.pipeconf.WiredSwitch.Output;
import org.merp.transport.pipeline.PortProfile;
import org.merp.transport.pipeline.QueueMap;
import p4.v1.P4RuntimeOuterClass.ForwardingPipelineConfig;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * Gives each test a fresh switch with host N on port N, of which it knows host 1 as a source. Port 2 runs at 1 Gbit/s,
 * and holds a first-flow for 50 ticks and a second-flow for 150. Ports 4 and 5 are faster than a host's, and have two
 * lanes and eight.
 */
abstract class SwitchTestBase {
    private static final Map<Integer, Integer> LANES = Map.of(4, 2, 5, 8);

    WiredSwitch device;
    SwitchClient client;

    static PortProfile profile(int port) {
        long rateBps = 1_000_000_000L / (port - 1);
        return new PortProfile(
                rateBps,
                rateBps / LANES.getOrDefault(port, 1),
                100_000L * (port - 1),
                Pipeconf.TICK_NANOS,
                new RateAdjustment(0.999, 0.8));
    }

    static void program(SwitchClient client) {
        client.write(Update.Type.INSERT, PacketIo.copySession());
        client.writeEntries(Update.Type.INSERT, Scheduling.queues(QueueMap.DEFAULT));
        client.insert(
                Forwarding.host(TestFrame.ip(1), TestFrame.SOURCE_MAC, 1),
                Forwarding.route(TestFrame.ip(1), List.of(1), 1));
        for (int port = 2; port <= WiredSwitch.PORTS; port++) {
            client.insert(
                    Forwarding.route(TestFrame.ip(port), List.of(port), 1), Scheduling.profile(port, profile(port)));
        }
    }

    final void start(ForwardingPipelineConfig config, int queues) throws IOException, InterruptedException {
        device = WiredSwitch.start(config, queues);
        client = device.client();
        program(client);
    }

    final void startShipped() throws IOException, InterruptedException {
        start(Pipeconf.config(), Pipeconf.QUEUES);
    }

    /** The switch's clock is then each frame's {@link TestFrame#ticks}. */
    final void startWithPacketClock() throws IOException, InterruptedException {
        device = WiredSwitch.startWithPacketClock();
        client = device.client();
        program(client);
    }

    final void write(Update.Type type, TableEntry entry) {
        client.writeEntries(type, List.of(entry));
    }

    final Outcome send(TestFrame... frames) throws InterruptedException {
        return device.exchange(1, Arrays.stream(frames).map(TestFrame::hex).toList());
    }

    /** What comes out, in the order of what went in. */
    final List<Output> replay(RandomTraffic traffic, QueueMap queues) throws InterruptedException {
        client.writeEntries(Update.Type.MODIFY, Scheduling.queues(queues));
        traffic.rules.forEach(
                (flow, rule) -> client.insert(Scheduling.rates(flow, rule.asrBps(), rule.esrBps(), rule.urgency())));

        List<Output> outputs = device.exchange(1, traffic.inputs).outputs();
        outputs.sort(Comparator.comparing(out -> TestFrame.bytes(out.frame()).getChar(TestFrame.IP_AT + 4)));

        return outputs;
    }

    final Output pass(TestFrame frame) throws InterruptedException {
        return pass(frame.hex());
    }

    /** The one frame that comes out when this one goes into port 1. */
    final Output pass(String frame) throws InterruptedException {
        List<Output> outputs = device.exchange(1, List.of(frame)).outputs();
        assertThat(outputs).hasSize(1);
        return outputs.get(0);
    }

    @AfterEach
    final void stop() throws IOException, InterruptedException {
        if (device != null) {
            device.close();
        }
    }
}
