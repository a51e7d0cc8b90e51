package org.merp.pipeconf;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Rank;
import org.merp.core.flow.Urgency;
import org.merp.core.scheduler.FlowRule;
import org.merp.dataplane.model.FastPathPort;
import org.merp.pipeconf.WiredSwitch.Output;
import org.merp.transport.pipeline.QueueMap;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;

/** A fixed sequence of random packets that contend for four ports, and what the Java model makes of each. */
final class RandomTraffic {
    private static final int FLOWS = 16;
    private static final int[] EXTREME_URGENCIES = {0, -1, Integer.MIN_VALUE, Integer.MAX_VALUE};

    final Map<FlowKey, FlowRule> rules = new HashMap<>();
    final List<String> inputs = new ArrayList<>();
    final List<Output> modelled = new ArrayList<>();

    private final Random random;

    /** Each frame's IPv4 id is its index. The clock wraps within the first few hundred. */
    RandomTraffic(QueueMap queues, int count) {
        random = new Random(queues.name().hashCode());
        Map<Integer, FastPathPort> ports = new HashMap<>();
        for (int flow = 0; flow < FLOWS; flow += 3) {
            OptionalInt urgency = flow % 9 == 0 ? OptionalInt.empty() : OptionalInt.of(urgency());
            rules.put(
                    flow(flow),
                    new FlowRule(flow(flow), null, Rank.FIRST, kbps() * 1000 + 999, kbps() * 1000, urgency));
        }
        int ticks = -3000;
        for (int id = 0; id < count; id++) {
            // A burst of markable packets fills the virtual queues, which then drain among the others.
            boolean burst = id % 1000 >= 700 && id % 1000 < 850;
            int gap = random.nextInt(50) == 0 ? random.nextInt(400) : random.nextInt(3) * 2 + random.nextInt(2);
            ticks += burst ? gap % 2 : gap;
            int flow = random.nextInt(FLOWS);
            Header header = header();
            if (burst) {
                header.markable = true;
                header.segmentBytes = 1412;
                header.sequence = 0;
            }
            if (header.isWhole()) {
                header.sizeBytes = header.segmentBytes;
                header.sequence = 0;
            }
            TestFrame frame = new TestFrame(flow(flow), header);
            frame.id = id;
            frame.ticks = ticks;
            frame.dscp = random.nextInt(64);
            frame.ecn = random.nextInt(4);
            frame.fragment = random.nextInt(2) * 0x4000;
            frame.checksummed = random.nextInt(8) != 0;
            inputs.add(frame.hex());

            if (rules.containsKey(frame.flow) && header.hops == 0 && !header.type.isAnswer()) {
                FastPathPort.apply(rules.get(frame.flow), header);
            }
            FastPathPort port =
                    ports.computeIfAbsent(port(flow), n -> new FastPathPort(SwitchTestBase.profile(n), queues));
            frame.dscp = port.process(header, ticks).dscp();
            frame.payload = TestFrame.datagram(header);
            modelled.add(new Output(port(flow), frame.hex()));
        }
    }

    /** Few weights, so that labels often break the tie, and labels with bits beyond any port's lanes. */
    private int urgency() {
        return Urgency.labelled(random.nextInt(6) << Byte.SIZE, random.nextInt(8) | random.nextInt(2) << 7);
    }

    private static int port(int flow) {
        return 2 + flow % 4;
    }

    private static FlowKey flow(int flow) {
        return TestFrame.flowTo(port(flow), 40_000 + flow);
    }

    private Header header() {
        PacketType type = random.nextBoolean() ? PacketType.DATA : pick(PacketType.values());
        Header header =
                TestFrame.header(type, random.nextInt(40) == 0 ? EXTREME_URGENCIES[random.nextInt(4)] : urgency());
        header.flags = random.nextInt(256);
        if (random.nextInt(4) != 0) {
            header.flags = header.flags & ~Header.RELEASE | Header.CLAIM;
        }
        header.transferId = random.nextInt();
        header.rank = random.nextInt(4) == 0 ? pick(Rank.values()) : Rank.FIRST;
        header.markable = random.nextInt(4) == 0;
        header.marked = header.markable && random.nextInt(8) == 0;
        header.hops = pick(new Integer[] {0, 0, 0, 1, 2, 254, 255});
        header.asrKbps = kbps();
        header.esrKbps = kbps();
        header.thetaKbps = kbps();
        header.ageNanos = random.nextLong() & Header.AGE_MASK;
        header.segmentBytes = 1 + random.nextInt(100);
        header.sequence = random.nextInt(1000);
        return header;
    }

    /** Of any magnitude, and most often above the ports' rates, so that their caps show. */
    private long kbps() {
        return Integer.toUnsignedLong(random.nextInt() >>> (random.nextBoolean() ? 0 : random.nextInt(32)));
    }

    private <T> T pick(T[] values) {
        return values[random.nextInt(values.length)];
    }
}
