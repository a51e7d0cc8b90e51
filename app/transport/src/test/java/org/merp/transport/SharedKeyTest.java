package org.merp.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;

/** What a key keeps from someone on the path. */
class SharedKeyTest extends LoopbackEndpoints {
    private static final String KEY = "0123456789abcdef0123456789abcdef";

    private final EchoService echo = new EchoService();
    private InetSocketAddress server;

    @BeforeEach
    void useKeys() throws IOException {
        closeEndpoints();
        sender = Endpoint.open(SETTINGS, SharedKey.of(KEY));
        receiver = Endpoint.open(SETTINGS, SharedKey.of(KEY));
        server = receiver.listen(ANY_PORT, Inbox.folder(folder), echo, LIMITS);
    }

    @Test
    void namesAndPayloadsAreHiddenAndHeadersAreNot() throws Exception {
        byte[] bytes = "secret ".repeat(300_000).getBytes(StandardCharsets.US_ASCII);
        try (DatagramTap tap = new DatagramTap(server);
                Duplex stream = sender.connect(tap.address(), "secret")) {
            Random random = new Random(1);
            tap.change = datagram -> random.nextInt(50) == 0 ? null : datagram;
            assertThat(Arrays.mismatch(EchoService.exchange(stream, bytes), bytes))
                    .isEqualTo(-1);
            assertThat(List.copyOf(tap.seen)).isNotEmpty().allSatisfy(datagram -> {
                assertThat(new String(datagram, StandardCharsets.ISO_8859_1)).doesNotContain("secret");
                assertThat(HeaderCodec.decode(ByteBuffer.wrap(datagram))).isPresent();
            });
        }
    }

    @Test
    void anotherKeyOrNoneIsRefused() throws Exception {
        try (Endpoint wrong = Endpoint.open(SETTINGS, SharedKey.of(KEY + "x"));
                Endpoint none = Endpoint.open(SETTINGS)) {
            assertThatThrownBy(wrong.request(server, "echo", new byte[1])::get).hasMessageContaining("key");
            assertThatThrownBy(none.request(server, "echo", new byte[1])::get).hasMessageContaining("key");
            assertThatThrownBy(none.send(server, "bare", Source.bytes(new byte[1]))::await)
                    .hasMessageContaining("key");
            assertThatThrownBy(sender.request(none.listen(ANY_PORT, echo), "echo", new byte[1])::get)
                    .hasMessageContaining("key");
        }
        assertThat(echo.calls).hasValue(0);
        assertThat(files()).isEmpty();
    }

    @Test
    void aRecordedRequestIsServedNeitherAgainNorByASuccessor() throws Exception {
        try (DatagramTap tap = new DatagramTap(server);
                Endpoint successor = Endpoint.open(SETTINGS, SharedKey.of(KEY))) {
            sender.request(tap.address(), "pay", new byte[100]).get();
            for (InetSocketAddress port : List.of(server, successor.listen(ANY_PORT, echo))) {
                try (DatagramSocket replayer = new DatagramSocket(ANY_PORT)) {
                    for (byte[] datagram : List.copyOf(tap.seen)) {
                        replayer.send(new DatagramPacket(datagram, datagram.length, port));
                        Thread.sleep(20);
                    }
                }
                sender.request(port, "later", new byte[1]).get();
            }
        }
        assertThat(echo.calls).hasValue(3);
    }

    @Test
    void anAlteredPayloadWithARightChecksumIsAnError() throws Exception {
        try (DatagramTap tap = new DatagramTap(server)) {
            tap.change = datagram -> {
                Header header = HeaderCodec.decode(ByteBuffer.wrap(datagram)).orElseThrow();
                if (datagram.length > 1000) {
                    datagram[datagram.length - 1] ^= 1;
                    HeaderCodec.encode(header, ByteBuffer.wrap(datagram));
                }
                return datagram;
            };
            assertThatThrownBy(sender.request(tap.address(), "echo", new byte[5000])::get)
                    .hasMessageContaining("altered");
        }
        assertThat(echo.calls).hasValue(0);
    }

    @Test
    void aKeyFileWorksHoweverItWasSaved() throws Exception {
        Path file = Files.writeString(elsewhere.resolve("key"), "\uFEFF" + KEY + "\r\n", StandardCharsets.UTF_16LE);
        try (Endpoint other = Endpoint.open(SETTINGS, SharedKey.read(file))) {
            assertThat(other.request(server, "echo", new byte[] {7}).get()).containsExactly(7);
        }
        assertThatThrownBy(() -> SharedKey.of("short")).hasMessageContaining("at least 32");
    }
}
