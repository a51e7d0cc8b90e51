package org.merp.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.core.flow.Urgency;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;
import org.merp.transport.wire.PacketType;

/** Flows through a hop that drops large packets and sends no ICMP. */
class BlackHoleTest extends LoopbackEndpoints {
    private static final int SIZE_BYTES = 1_000_000;

    /** The first SYN of each attempt, in order. A probe's flow is exactly one segment long, which these are not. */
    private final List<Header> attempts = new CopyOnWriteArrayList<>();

    private final Map<Integer, Header> probes = new ConcurrentHashMap<>();

    @ParameterizedTest
    @CsvSource({
        "1500, 1436, 1000000",
        "1500, 1499, 1000000",
        "1500, 576, 100000",
        "9000, 1500, 1000000",
        "9000, 4470, 1000000",
        "9000, 1500, 5000",
        "9000, 1500, 9000"
    })
    void theFileArrivesInTheLargestPacketsThatFit(int firstBytes, int mtuBytes, int sizeBytes) throws Exception {
        PatternSource bytes = new PatternSource(sizeBytes);
        try (ImpairingRelay relay = relay(listen(LIMITS), mtuBytes);
                Endpoint other = Endpoint.open(SETTINGS.withPacketBytes(firstBytes))) {
            other.send(relay.address(), "file", bytes).await();
        }
        assertThat(folder.resolve("file")).matches(bytes::isIn);
        assertThat(files()).containsExactly("file");
        assertThat(attemptSizes()).containsExactly(firstBytes, mtuBytes);
        assertThat(receiver.count(Counter.REFUSED)).isZero();
    }

    @Test
    void theNextFlowToTheDestinationBeginsWithTheSizeThatWorked() throws Exception {
        try (ImpairingRelay relay = relay(listen(LIMITS), 1436)) {
            sender.send(relay.address(), "first", new PatternSource(SIZE_BYTES)).await();
            sender.send(relay.address(), "second", new PatternSource(SIZE_BYTES))
                    .await();
        }
        assertThat(attemptSizes()).containsExactly(1500, 1436, 1436);
    }

    @Test
    void aPathMayShrinkTwiceMidwayAndProgressNeverFalls() throws Exception {
        List<Long> progress = new ArrayList<>();
        PatternSource bytes = new PatternSource(20 * SIZE_BYTES);
        try (ImpairingRelay relay = relay(listen(LIMITS.withTransfers(1)), 1500)) {
            alsoDrop(relay, packet -> {
                if (packet.type == PacketType.DATAACK && packet.cumulative > 5000 / attempts.size()) {
                    relay.mtuBytes = attempts.size() == 1 ? 1400 : 1300;
                }
                return false;
            });
            Transfer transfer = sender.send(relay.address(), "file", bytes);
            waitUntil(() -> progress.add(transfer.acknowledgedBytes())
                    && transfer.result().isDone());
            transfer.await();
        }
        assertThat(folder.resolve("file")).matches(bytes::isIn);
        assertThat(files()).containsExactly("file");
        assertThat(attemptSizes()).containsExactly(1500, 1400, 1300);
        assertThat(progress).isSorted();
    }

    @Test
    void theOldAttemptFreesItsPlaceFirstEvenIfItsFinIsLost() throws Exception {
        AtomicInteger fins = new AtomicInteger();
        try (ImpairingRelay relay = relay(listen(LIMITS.withTransfers(1)), 1436)) {
            alsoDrop(relay, packet -> packet.has(Header.ABANDON) && fins.incrementAndGet() <= 4);
            // The short second segment arrives, and takes the receiver's only place.
            sender.send(relay.address(), "file", new PatternSource(1500)).await();
        }
        assertThat(files()).containsExactly("file");
        assertThat(receiver.count(Counter.FAILED)).isEqualTo(1);
    }

    @Test
    void theFileArrivesWhenThePathAlsoLosesAndReordersPackets() throws Exception {
        PatternSource bytes = new PatternSource(SIZE_BYTES);
        try (ImpairingRelay relay = new ImpairingRelay(listen(LIMITS), 0.05, 1)) {
            relay.mtuBytes = 1436;
            sender.send(relay.address(), "file", bytes).await();
            assertThat(relay.tooLarge).hasPositiveValue();
        }
        assertThat(folder.resolve("file")).matches(bytes::isIn);
        assertThat(files()).containsExactly("file");
    }

    @Test
    void dataThatIsLostForAnotherReasonKeepsItsSizeAndItsAttempt() throws Exception {
        try (ImpairingRelay relay = relay(listen(LIMITS), 1500)) {
            // As in a starved low queue: none of the flow's data arrives, until a second probe shows the first is over.
            alsoDrop(relay, packet -> packet.type == PacketType.DATA && !isProbe(packet) && probes.size() < 2);
            sender.send(relay.address(), "file", new PatternSource(SIZE_BYTES)).await();
        }
        assertThat(probes.values()).hasSizeGreaterThanOrEqualTo(2).allMatch(probe -> packetBytes(probe) == 1500);
        assertThat(probes.values()).allMatch(probe -> probe.urgency == Urgency.LEAST && !probe.has(Header.REPORT));
        assertThat(attemptSizes()).containsExactly(1500);
    }

    @Test
    void aFlowThatWaitsWithoutSendingAgainIsNotProbed() throws Exception {
        AtomicInteger reports = new AtomicInteger();
        try (ImpairingRelay relay = relay(listen(LIMITS), 1500);
                Endpoint patient = Endpoint.open(SETTINGS.withMinRtoNanos(3_600_000_000_000L))) {
            alsoDrop(relay, packet -> {
                reports.addAndGet(packet.type == PacketType.BOOST ? 1 : 0);
                return packet.type == PacketType.DATA;
            });
            Transfer transfer = patient.send(relay.address(), "file", new PatternSource(SIZE_BYTES));
            waitUntil(() -> reports.get() >= 12);
            assertThat(transfer.result()).isNotDone();
        }
        assertThat(probes).isEmpty();
        assertThat(attemptSizes()).containsExactly(1500);
    }

    @Test
    void theDeadlineCountsFromTheFirstAttempt() throws Exception {
        AtomicInteger lastAgeMicros = new AtomicInteger();
        try (ImpairingRelay relay = relay(listen(LIMITS), 1436)) {
            alsoDrop(relay, packet -> {
                if (packet.has(Header.ABANDON) && attempts.size() == 1) {
                    lastAgeMicros.compareAndSet(0, (int) (packet.ageNanos / 1000));
                }
                return false;
            });
            sender.send(relay.address(), "file", new PatternSource(SIZE_BYTES), Duration.ofMinutes(10))
                    .await();
        }
        assertThat(lastAgeMicros).hasPositiveValue();
        assertThat(attempts.get(0).deadlineMicros).isEqualTo(600_000_000);
        assertThat(attempts.get(1).deadlineMicros).isBetween(1L, 600_000_000L - lastAgeMicros.get());
    }

    @Test
    void aDeadlineThatPassesBetweenAttemptsGivesTheFlowUp() throws Exception {
        try (ImpairingRelay relay = relay(listen(LIMITS), 1436)) {
            alsoDrop(relay, packet -> packet.has(Header.ABANDON));
            Transfer transfer =
                    sender.send(relay.address(), "file", new PatternSource(SIZE_BYTES), Duration.ofSeconds(1));
            assertThatExceptionOfType(DeadlineException.class).isThrownBy(transfer::await);
        }
        assertThat(attemptSizes()).containsExactly(1500);
    }

    @Test
    void cancellingBetweenAttemptsClosesTheSourceAndStartsNoOther() throws Exception {
        AtomicInteger fins = new AtomicInteger();
        AtomicInteger closes = new AtomicInteger();
        Source source = new Source() {
            @Override
            public long sizeBytes() {
                return SIZE_BYTES;
            }

            @Override
            public void read(long offsetBytes, ByteBuffer into) {
                into.position(into.limit());
            }

            @Override
            public void close() {
                closes.incrementAndGet();
            }
        };
        try (ImpairingRelay relay = relay(listen(LIMITS), 1436)) {
            alsoDrop(relay, packet -> packet.has(Header.ABANDON) && fins.incrementAndGet() > 0);
            Transfer transfer = sender.send(relay.address(), "file", source);
            waitUntil(() -> fins.get() > 0);
            transfer.cancel();
            waitUntil(() -> closes.get() > 0);
            sender.close();
        }
        assertThat(closes).hasValue(1);
        assertThat(attemptSizes()).containsExactly(1500);
    }

    private ImpairingRelay relay(InetSocketAddress address, int mtuBytes) throws Exception {
        ImpairingRelay relay = new ImpairingRelay(address, 0, 1);
        relay.mtuBytes = mtuBytes;
        relay.drops = packet -> {
            if (packet.type == PacketType.SYN && isProbe(packet)) {
                probes.put(packet.transferId, packet);
            } else if (packet.type == PacketType.SYN
                    && attempts.stream().noneMatch(syn -> syn.transferId == packet.transferId)) {
                attempts.add(packet);
            }
            return false;
        };
        return relay;
    }

    private static void alsoDrop(ImpairingRelay relay, Predicate<Header> packets) {
        relay.drops = relay.drops.or(packets);
    }

    private static boolean isProbe(Header packet) {
        return packet.sizeBytes == packet.segmentBytes;
    }

    private static int packetBytes(Header packet) {
        return packet.segmentBytes + HeaderCodec.WIRE_BYTES;
    }

    private int[] attemptSizes() {
        return attempts.stream().mapToInt(BlackHoleTest::packetBytes).toArray();
    }
}
