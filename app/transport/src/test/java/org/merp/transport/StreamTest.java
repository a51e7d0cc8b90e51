package org.merp.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.transport.udp.UdpEndpoint;

/** Streams of unknown size between two endpoints. */
class StreamTest extends LoopbackEndpoints {
    @ParameterizedTest
    @CsvSource({"0, 0", "1, 0", "20000000, 0", "2000000, 20"})
    void everyByteComesBackInOrderAndNothingIsLeft(int size, int oneLostIn) throws Exception {
        byte[] bytes = EchoService.noise(size);
        InetSocketAddress server = receiver.listen(ANY_PORT, new EchoService());
        try (DatagramTap tap = new DatagramTap(server)) {
            Random random = new Random(1);
            tap.change = datagram -> random.nextInt(oneLostIn) == 0 ? null : datagram;
            try (Duplex stream = sender.connect(oneLostIn == 0 ? server : tap.address(), "echo")) {
                assertThat(Arrays.mismatch(EchoService.exchange(stream, bytes), bytes))
                        .isEqualTo(-1);
            }
            waitUntil(() -> streams(sender) + streams(receiver) == 0);
        }
        assertThat(heldBytes(sender) + heldBytes(receiver)).isZero();
    }

    @Test
    void anIdleStreamSendsNothingAndHoldsNothing() throws Exception {
        try (Duplex stream = sender.connect(receiver.listen(ANY_PORT, new EchoService()), "echo")) {
            stream.output().write(7);
            assertThat(stream.input().read()).isEqualTo(7);
            waitUntil(() -> heldBytes(sender) + heldBytes(receiver) == 0);
            Thread.sleep(200);
            long sent = sender.count(Counter.DATAGRAMS_SENT) + receiver.count(Counter.DATAGRAMS_SENT);
            Thread.sleep(500);
            assertThat(sender.count(Counter.DATAGRAMS_SENT) + receiver.count(Counter.DATAGRAMS_SENT))
                    .isEqualTo(sent);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aReaderThatPausesPastTheTimeoutHoldsItsWriterBack(boolean sized) throws Exception {
        int blocks = 500;
        byte[] block = new byte[100_000];
        AtomicInteger written = new AtomicInteger();
        try (Endpoint writer = Endpoint.open(SETTINGS.withPeerTimeoutNanos(700_000_000))) {
            InetSocketAddress server = writer.listen(ANY_PORT, serving(stream -> {
                stream.expect(sized ? (long) blocks * block.length : 0, Duration.ZERO);
                while (written.incrementAndGet() <= blocks) {
                    stream.output().write(block);
                }
            }));
            try (Duplex stream = sender.connect(server, "flood")) {
                Thread.sleep(1500);
                assertThat(written.get() * block.length).isBetween(1_000_000, 12_000_000);
                assertThat(stream.input().transferTo(OutputStream.nullOutputStream()))
                        .isEqualTo((long) blocks * block.length);
            }
        }
    }

    @Test
    void aServiceThatFailsIsAnErrorAndNoEnd() throws Exception {
        InetSocketAddress server = receiver.listen(ANY_PORT, serving(stream -> {
            stream.output().write(new byte[1000]);
            throw new IOException("the disk is gone");
        }));
        try (Duplex stream = sender.connect(server, "any")) {
            assertThatThrownBy(stream.input()::readAllBytes)
                    .isInstanceOf(IOException.class)
                    .hasMessage("the disk is gone");
        }
    }

    @Test
    void aPeerThatVanishesIsAnErrorEvenToAnIdleReader() throws Exception {
        try (Endpoint caller = Endpoint.open(SETTINGS.withPeerTimeoutNanos(500_000_000));
                DatagramTap tap = new DatagramTap(receiver.listen(ANY_PORT, new EchoService()));
                Duplex stream = caller.connect(tap.address(), "echo")) {
            stream.output().write(7);
            assertThat(stream.input().read()).isEqualTo(7);
            tap.change = lost -> null;
            assertThatThrownBy(stream.input()::read)
                    .isInstanceOf(IOException.class)
                    .hasMessageContaining("no answer");
        }
    }

    /** The sender's own time-out is longer than the test's. */
    @Test
    void aSenderSaysAtOnceThatItsReceiverHasRestarted() throws Exception {
        try (Endpoint slow = Endpoint.open(SETTINGS.withLineRateBps(1_000_000).withPeerTimeoutNanos(600_000_000_000L));
                Endpoint successor = Endpoint.open(SETTINGS);
                DatagramTap tap = new DatagramTap(listen(LIMITS))) {
            Transfer transfer = slow.send(tap.address(), "long", Source.bytes(new byte[30_000_000]));
            waitUntil(() -> transfer.acknowledgedBytes() > 0);
            tap.receiver = successor.listen(ANY_PORT, Inbox.folder(elsewhere), LIMITS);
            assertThatThrownBy(transfer::await).hasMessageContaining("restart");
        }
    }

    @Test
    void aSenderThatWasBusyPastItsTimeoutReadsItsAnswersFirst() throws Exception {
        InetSocketAddress port = listen(LIMITS);
        try (Endpoint busy = Endpoint.open(SETTINGS.withPeerTimeoutNanos(500_000_000))) {
            List<Transfer> transfers = new ArrayList<>();
            for (int i = 0; i < 100; i++) {
                transfers.add(busy.send(port, "file" + i, Source.bytes(new byte[i * 2000])));
            }
            waitUntil(() -> receiver.count(Counter.STORED) > 0);
            ((UdpEndpoint) busy)
                    .thread()
                    .submit(() -> {
                        Thread.sleep(1000);
                        return null;
                    })
                    .get();
            for (Transfer transfer : transfers) {
                transfer.await();
            }
        }
        assertThat(files()).hasSize(100);
    }

    /** The link needs 1.7 s for them. */
    @Test
    void aFlowThatWaitsAtItsOwnHostPastTheTimeoutDoesNotFail() throws Exception {
        InetSocketAddress port = listen(LIMITS);
        try (Endpoint slow = Endpoint.open(SETTINGS.withLineRateBps(500_000).withPeerTimeoutNanos(800_000_000))) {
            List<Transfer> transfers = new ArrayList<>();
            for (int i = 0; i < 100; i++) {
                transfers.add(slow.send(port, "file" + i, Source.bytes(new byte[1000])));
            }
            for (Transfer transfer : transfers) {
                transfer.await();
            }
        }
        assertThat(files()).hasSize(100);
    }

    private static Service serving(ThrowingConsumer<Duplex> handler) {
        return new Service() {
            @Override
            public void serve(Duplex stream) throws IOException {
                try {
                    handler.accept(stream);
                } catch (Throwable failure) {
                    throw new IOException(failure.getMessage(), failure);
                }
            }
        };
    }
}
