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

/** Files arrive intact. */
class DeliveryTest extends Loopback {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 1412, 1413})
    void tinyFilesSurviveLossReorderingAndDuplication(int sizeBytes) throws Exception {
        Pattern bytes = new Pattern(sizeBytes);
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

    @Test
    void fiftyMegabytesSurviveLossReorderingDuplicationAndDamage() throws Exception {
        Pattern bytes = new Pattern(50_000_000);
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
            transfers.add(sender.send(address, "flow" + i, new Pattern(7001L * i, i)));
        }
        for (int i = 0; i < flows; i++) {
            transfers.get(i).await();
            assertThat(folder.resolve("flow" + i)).matches(new Pattern(7001L * i, i)::isIn);
        }
        assertThat(ports).hasSize(flows);
    }
}
