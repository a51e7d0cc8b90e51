package org.merp.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Phaser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.transport.protocol.TransportSettings;

/** Files arrive intact. */
class DeliveryTest extends LoopbackEndpoints {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 1412, 1413})
    void tinyFilesSurviveLossReorderingAndDuplication(int sizeBytes) throws Exception {
        PatternSource bytes = new PatternSource(sizeBytes);
        Path file = bytes.writeTo(elsewhere.resolve("file"));
        int transfers = 40;
        try (ImpairingRelay relay = new ImpairingRelay(listen(LIMITS), 0.05, sizeBytes)) {
            for (int i = 0; i < transfers; i++) {
                sender.send(relay.address(), "copy" + i, Source.file(file)).await();
                assertThat(folder.resolve("copy" + i)).matches(bytes::isIn);
            }
            assertThat(List.of(relay.lost, relay.repeated, relay.delayed)).allMatch(tally -> tally.get() > 0);
        }
        assertThat(files()).hasSize(transfers);
        assertThat(receiver.count(Counter.STORED)).isEqualTo(transfers);
    }

    /** The least time-out is long, so that a slow disk cannot make the sender start again. */
    @ParameterizedTest
    @ValueSource(ints = {0, 100, 1412 - 4})
    void fileThatFitsOnePacketWithItsNameTakesOneDatagramEachWay(int sizeBytes) throws Exception {
        PatternSource bytes = new PatternSource(sizeBytes);
        try (Endpoint patient = Endpoint.open(SETTINGS.withMinRtoNanos(8_000_000_000L))) {
            patient.send(listen(LIMITS), "copy", Source.file(bytes.writeTo(elsewhere.resolve("file"))))
                    .await();

            assertThat(folder.resolve("copy")).matches(bytes::isIn);
            assertThat(patient.count(Counter.DATAGRAMS_SENT)).isOne();
            assertThat(receiver.count(Counter.DATAGRAMS_SENT)).isOne();
        }
    }

    @Test
    void crowdThatFillsTheReceiversLinkArrivesIntact() throws Exception {
        TransportSettings slow = SETTINGS.withLineRateBps(20_000_000);
        PatternSource bytes = new PatternSource(100_000);
        Path file = bytes.writeTo(elsewhere.resolve("file"));
        try (Endpoint from = Endpoint.open(slow);
                Endpoint to = Endpoint.open(slow)) {
            InetSocketAddress address = to.listen(ANY_PORT, Inbox.folder(folder), LIMITS);
            List<Transfer> transfers = new ArrayList<>();
            for (int i = 0; i < 30; i++) {
                transfers.add(from.send(address, "copy" + i, Source.file(file)));
            }
            for (int i = 0; i < transfers.size(); i++) {
                transfers.get(i).await();
                assertThat(folder.resolve("copy" + i)).matches(bytes::isIn);
            }
        }
    }

    @Test
    void fiftyMegabytesSurviveLossReorderingDuplicationAndDamage() throws Exception {
        PatternSource bytes = new PatternSource(50_000_000);
        Path file = bytes.writeTo(elsewhere.resolve("file"));
        try (ImpairingRelay relay = new ImpairingRelay(listen(LIMITS), 0.05, 1)) {
            Transfer transfer = sender.send(relay.address(), "copy", Source.file(file));
            transfer.await();
            assertThat(transfer.acknowledgedBytes()).isEqualTo(50_000_000);
            assertThat(List.of(relay.lost, relay.repeated, relay.delayed)).allMatch(tally -> tally.get() > 1000);
        }
        assertThat(folder.resolve("copy")).matches(bytes::isIn);
        assertThat(files()).containsExactly("copy");
        assertThat(receiver.count(Counter.MALFORMED)).isPositive();
    }

    @Test
    void manyFlowsShareOnePortAndEachHasItsOwnSourcePort() throws Exception {
        Inbox inbox = Inbox.folder(folder);
        Set<Integer> ports = ConcurrentHashMap.newKeySet();
        int flows = 50;
        Phaser allStarted = new Phaser(flows);
        InetSocketAddress address = receiver.listen(
                ANY_PORT,
                (from, name, sizeBytes) -> {
                    ports.add(from.getPort());
                    allStarted.arriveAndAwaitAdvance();
                    return inbox.accept(from, name, sizeBytes);
                },
                LIMITS);
        List<Transfer> transfers = new ArrayList<>();
        for (int i = 0; i < flows; i++) {
            transfers.add(sender.send(address, "flow" + i, new PatternSource(7001L * i, i)));
        }
        for (int i = 0; i < flows; i++) {
            transfers.get(i).await();
            assertThat(folder.resolve("flow" + i)).matches(new PatternSource(7001L * i, i)::isIn);
        }
        assertThat(ports).hasSize(flows);
    }
}
