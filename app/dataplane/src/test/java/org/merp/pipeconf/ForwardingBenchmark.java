package org.merp.pipeconf;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;
import org.merp.transport.wire.PacketType;
import org.opentest4j.TestAbortedException;

/** Run by p4src/benchmark. The two programs take turns with the same frames, so both meet the same noise. */
final class ForwardingBenchmark {
    private static final int ROUNDS = 7;
    private static final int PACKETS = 30_000;
    private static final int FLOWS = 8;
    private static final int FAR_HOST = 9;

    private record Run(double packetsPerSecond, double cpuMicros) {}

    private ForwardingBenchmark() {}

    public static void main(String[] args) throws Exception {
        try (WiredSwitch minimal = WiredSwitch.start(P4Programs.compile("minimal"), Pipeconf.QUEUES);
                WiredSwitch merp = WiredSwitch.start(Pipeconf.config(), Pipeconf.QUEUES)) {
            SwitchTestBase.program(merp.client());
            // Both members are one port, so that both programs keep one egress thread busy.
            merp.client().insert(Forwarding.route(TestFrame.ip(FAR_HOST), List.of(2, 2), 1));
            for (int flow = 0; flow < FLOWS; flow++) {
                merp.client().insert(Scheduling.rates(TestFrame.flowTo(FAR_HOST, flow), 5_000_000, 7_000_000));
            }
            System.out.println("Medians of " + ROUNDS + " rounds    packets a second         CPU us a packet");
            System.out.println("                       minimal   MERP  ratio    minimal   MERP  ratio");
            compare("DATA, first switch", minimal, merp, flow -> frame(PacketType.DATA, FAR_HOST, flow, 0));
            compare("DATA, later switch", minimal, merp, flow -> frame(PacketType.DATA, 2, flow, 1));
            compare("DATAACK", minimal, merp, flow -> frame(PacketType.DATAACK, 2, flow, 1));
            compare("other UDP", minimal, merp, flow -> new TestFrame(TestFrame.flowTo(2, flow), new byte[1472]));
        } catch (TestAbortedException e) {
            System.err.println(e.getMessage());
            System.exit(1);
        }
    }

    private static TestFrame frame(PacketType type, int host, int flow, int hops) {
        Header header = TestFrame.header(type, flow);
        header.hops = hops;
        header.segmentBytes = 1500 - HeaderCodec.WIRE_BYTES;
        return new TestFrame(TestFrame.flowTo(host, flow), header);
    }

    private static void compare(String name, WiredSwitch minimal, WiredSwitch merp, IntFunction<TestFrame> frameOfFlow)
            throws InterruptedException {
        List<String> frames = IntStream.range(0, FLOWS)
                .mapToObj(frameOfFlow)
                .map(TestFrame::hex)
                .toList();
        List<double[]> rounds = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            Run a = run(minimal, frames);
            Run b = run(merp, frames);
            double speed = b.packetsPerSecond / a.packetsPerSecond;
            rounds.add(new double[] {
                a.packetsPerSecond, b.packetsPerSecond, speed, a.cpuMicros, b.cpuMicros, a.cpuMicros / b.cpuMicros
            });
        }
        Object[] medians = IntStream.range(0, rounds.get(0).length)
                .mapToObj(i ->
                        rounds.stream().mapToDouble(round -> round[i]).sorted().toArray()[ROUNDS / 2])
                .toArray();
        System.out.printf("%-22s", name);
        System.out.printf(Locale.ROOT, "%8.0f %6.0f %6.2f %10.1f %6.1f %6.2f%n", medians);
    }

    private static Run run(WiredSwitch bmv2, List<String> frames) throws InterruptedException {
        Duration before = bmv2.cpuTime();
        Duration elapsed = bmv2.flood(PACKETS, frames);
        return new Run(
                PACKETS * 1e9 / elapsed.toNanos(), bmv2.cpuTime().minus(before).toNanos() / 1e3 / PACKETS);
    }
}
