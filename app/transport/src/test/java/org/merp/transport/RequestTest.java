package org.merp.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Requests and replies between two endpoints. */
class RequestTest extends LoopbackEndpoints {
    private final EchoService echo = new EchoService();
    private InetSocketAddress server;

    @BeforeEach
    void serve() throws IOException {
        server = receiver.listen(ANY_PORT, echo);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 100, 1400, 16_384, 100_000, Service.MOST_MESSAGE_BYTES})
    void aCallerThatDoesNotListenGetsItsReply(int size) throws Exception {
        byte[] request = EchoService.noise(size);
        assertThat(Arrays.mismatch(sender.request(server, "echo", request).get(), request))
                .isEqualTo(-1);
        assertThat(echo.calls).hasValue(1);
    }

    @Test
    void aShortRequestAndItsReplyTakeThreeDatagramsAndNoNewSocket() throws Exception {
        Multiset<Long> counts = HashMultiset.create();
        for (int i = 0; i < 300; i++) {
            long before = datagrams();
            sender.request(server, "echo", new byte[100]).get();
            waitUntil(() -> streams(sender) + streams(receiver) == 0);
            counts.add(datagrams() - before);
        }
        assertThat(counts.count(3L)).as("%s", counts).isGreaterThan(150);
        try (DatagramTap tap = new DatagramTap(server)) {
            for (int i = 0; i < 50; i++) {
                sender.request(tap.address(), "echo", new byte[100]).get();
            }
            assertThat(tap.senders()).isLessThan(5);
        }
    }

    @Test
    void eachOfManyRequestsIsServedOnceThoughDatagramsAreLost() throws Exception {
        try (DatagramTap tap = new DatagramTap(server)) {
            Random random = new Random(1);
            tap.change = bytes -> random.nextInt(10) == 0 ? null : bytes;
            List<CompletableFuture<byte[]>> replies = new ArrayList<>();
            for (int i = 0; i < 200; i++) {
                replies.add(sender.request(tap.address(), "echo", EchoService.noise(40 * i)));
            }
            for (int i = 0; i < 200; i++) {
                assertThat(replies.get(i).get()).isEqualTo(EchoService.noise(40 * i));
            }
            assertThat(echo.calls).hasValue(200);
            waitUntil(() -> streams(sender) + streams(receiver) == 0);
        }
    }

    @Test
    void aServicesFailureIsTheCallersAndACancelledRequestLeavesNothing() throws Exception {
        assertThatThrownBy(sender.request(server, "refuse", new byte[1])::get)
                .cause()
                .isInstanceOf(IOException.class)
                .hasMessage("not today");
        CompletableFuture<byte[]> never = sender.request(server, "never", new byte[1]);
        waitUntil(() -> echo.calls.get() == 2);
        never.cancel(false);
        waitUntil(() -> streams(sender) + streams(receiver) == 0);
    }

    @Test
    void aPortThatTakesOnlyFlowsSaysSo() throws Exception {
        assertThatThrownBy(sender.request(listen(LIMITS), "echo", new byte[1])::get)
                .hasCauseInstanceOf(IOException.class);
        assertThat(files()).isEmpty();
    }

    @Test
    void arraysAreSourcesAndSinks() throws Exception {
        CompletableFuture<byte[]> arrived = new CompletableFuture<>();
        InetSocketAddress port =
                receiver.listen(ANY_PORT, (from, name, size) -> Sink.bytes(size, arrived::complete), LIMITS);
        sender.send(port, "array", Source.bytes(EchoService.noise(50_000))).await();
        assertThat(arrived.get()).isEqualTo(EchoService.noise(50_000));
    }

    private long datagrams() {
        return sender.count(Counter.DATAGRAMS_SENT) + receiver.count(Counter.DATAGRAMS_SENT);
    }
}
