package org.merp.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.merp.proxy.ScriptedServer.read;
import static org.merp.proxy.ScriptedServer.write;

import com.sun.management.UnixOperatingSystemMXBean;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.net.Socket;
import java.net.SocketException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.transport.Duplex;
import org.merp.transport.Endpoint;
import org.merp.transport.SharedKey;
import org.merp.transport.protocol.TransportSettings;

/** The bytes that a client and a server see of two proxies between them. */
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ProxyServerTest {
    private static final String HEAD_END = "\n\n";
    private static final String NEVER = "\0";

    private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();
    private ScriptedServer server;
    private ProxyPair proxies;

    @BeforeEach
    void start() throws IOException {
        server = new ScriptedServer(ProxyPair.FAR);
        proxies = new ProxyPair(server.port(), ProxyPair.KEY, ProxyPair.KEY);
    }

    @AfterEach
    void stop() throws IOException {
        proxies.close();
        server.close();
    }

    @Test
    void pipelinedRequestsShareAConnectionAndLoseWhatWasForTheProxy() throws Exception {
        server.script = client -> {
            for (String reply :
                    List.of("200 OK\nContent-Length: 9\n\n", "304 Same\n\n", "200 OK\nContent-Length: 3\n\nend")) {
                heard.add(read(client, HEAD_END));
                write(client, "HTTP/1.1 " + reply);
            }
        };
        try (Socket client =
                ask("HEAD http://PEER/a?b HTTP/1.1\nHost: other\nProxy-Authorization: x\nMERP-Deadline: 9s\n\n"
                        + "GET http://PEER/2 HTTP/1.1\n\nGET http://PEER/3 HTTP/1.1\n\n")) {
            assertThat(read(client, "end"))
                    .isEqualTo("HTTP/1.1 200 OK\nContent-Length: 9\n\nHTTP/1.1 304 Same\n\n"
                            + "HTTP/1.1 200 OK\nContent-Length: 3\n\nend");
        }
        assertThat(heard.take()).isEqualTo(filled("HEAD /a?b HTTP/1.1\nhost: PEER\n\n"));
        assertThat(server.accepted).hasValue(1);
        proxies.awaitEmpty();
    }

    @Test
    void expectChunksAndTrailersPassBothWays() throws Exception {
        String body = "5\nhello\n0\nSum: 5\n\n";
        server.script = client -> {
            read(client, HEAD_END);
            write(client, "HTTP/1.1 100 Continue\n\n");
            heard.add(read(client, HEAD_END));
            write(client, "HTTP/1.1 200 OK\nTransfer-Encoding: chunked\n\n" + body);
        };
        try (Socket client = ask("PUT http://PEER/ HTTP/1.1\nExpect: 100-continue\nTransfer-Encoding: chunked\n\n")) {
            assertThat(read(client, HEAD_END)).startsWith("HTTP/1.1 100");
            write(client, body);
            assertThat(read(client, "5\n\n")).startsWith("HTTP/1.1 200").endsWith(body);
            assertThat(heard.take()).isEqualTo(body);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"CONNECT PEER HTTP/1.1\n\n", "GET http://PEER/ HTTP/1.1\nConnection: upgrade\nUpgrade: x\n\n", ""
            })
    void eachDirectionOfATunnelEndsByItself(String opening) throws Exception {
        server.script = client -> {
            if (opening.startsWith("GET")) {
                read(client, HEAD_END);
                write(client, "HTTP/1.1 101 Switching\nConnection: upgrade\nUpgrade: x\n\n");
            }
            write(client, "first ");
            write(client, read(client, NEVER).toUpperCase(Locale.ROOT));
        };
        try (Socket client = opening.isEmpty() ? forwarded() : ask(opening)) {
            assertThat(read(client, "first ")).matches("(?s)(HTTP/1.1 (200|101) .*\n\n)?first ");
            write(client, "late");
            client.shutdownOutput();
            assertThat(read(client, NEVER)).isEqualTo("LATE");
        }
        proxies.awaitEmpty();
        assertThat(proxies.near.count(ProxyCounter.BROKEN)).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aClientThatShutsItsOutputAtOnceAndReadsLateGetsALongReply(boolean tunnel) throws Exception {
        server.script = client -> {
            read(client, NEVER);
            write(client, "HTTP/1.1 200 OK\n\n");
            client.getOutputStream().write(new byte[30_000_000]);
        };
        try (Socket client = tunnel ? forwarded() : ask("GET http://PEER/ HTTP/1.1\n\n")) {
            write(client, tunnel ? "request" : "");
            client.shutdownOutput();
            Thread.sleep(300);
            read(client, HEAD_END);
            assertThat(client.getInputStream().transferTo(OutputStream.nullOutputStream()))
                    .isEqualTo(30_000_000);
        }
    }

    @Test
    void aClientThatHasShutItsOutputGetsABodyThatEndsWithTheConnection() throws Exception {
        server.script = client -> write(
                client,
                "HTTP/1.0 200 OK\n\n" + read(client, " HTTP")
                        + read(client, NEVER).isEmpty());
        try (Socket client = ask("GET http://PEER/x HTTP/1.0\n\n")) {
            client.shutdownOutput();
            assertThat(read(client, NEVER)).endsWith("\n\nGET /x HTTPfalse");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        GET /local HTTP/1.1                                                | 400 | needs a whole http://
        nonsense                                                           | 400 | not HTTP/1.1
        GET http://PEER/LONG HTTP/1.1                                      | 414 | at most 8192
        GET http://PEER/ HTTP/1.1;A: LONG;B: LONG;C: LONG;D: LONG          | 431 | at most 32768
        GET http://PEER/ HTTP/1.1;MERP-Deadline: soon                      | 400 | such as 50ms
        PUT http://PEER/ HTTP/1.1;Content-Length: 1;Content-Length: 2      | 400 | refused
        PUT http://PEER/ HTTP/1.1;Transfer-Encoding: gzip                  | 400 | refused
        CONNECT 127.0.0.2 HTTP/1.1                                         | 400 | not HOST:PORT
        CONNECT 127.0.0.2:1 HTTP/1.1                                       | 403 | lacks port 1
        GET http://127.0.0.2:1/ HTTP/1.1                                   | 403 | lacks port 1
        """)
    void aBadRequestIsRefusedWithItsCause(String head, int status, String cause) throws Exception {
        try (Socket client = ask(head.replace(';', '\n').replace("LONG", "x".repeat(9000)) + HEAD_END)) {
            assertThat(read(client, NEVER)).startsWith("HTTP/1.1 " + status).contains(cause);
        }
        assertThat(server.accepted).hasValue(0);
        proxies.awaitEmpty();
    }

    @Test
    void aPeerIsConnectedToNoOtherHostWhateverItAsksFor() throws Exception {
        server.script = client -> write(client, "the allowed server");
        try (Endpoint peer = Endpoint.open(TransportSettings.defaults(), ProxyPair.KEY.orElseThrow());
                Duplex stream = peer.connect(proxies.far.peers(), "proxy 127.0.0.3")) {
            stream.output()
                    .write(("CONNECT 127.0.0.3:" + server.port() + " HTTP/1.1\r\n\r\n")
                            .getBytes(StandardCharsets.US_ASCII));
            assertThat(new String(stream.input().readAllBytes(), StandardCharsets.US_ASCII))
                    .endsWith("the allowed server");
        }
    }

    @Test
    void aWrongKeyIsAnErrorAndNoReasonToFallBack() throws Exception {
        proxies.close();
        proxies = new ProxyPair(server.port(), Optional.of(SharedKey.of("x".repeat(32))), ProxyPair.KEY);
        try (Socket client = ask("GET http://PEER/ HTTP/1.1\n\n")) {
            assertThat(read(client, NEVER)).startsWith("HTTP/1.1 502").contains("key");
        }
        assertThat(server.accepted).hasValue(0);
    }

    @Test
    void aHostWithoutAProxyIsReachedOverTcpAndCounted() throws Exception {
        proxies.far.close();
        server.script = client -> write(client, "HTTP/1.1 200 OK\n\n" + read(client, HEAD_END));
        try (Socket client = ask("GET http://PEER/x HTTP/1.1\n\n")) {
            assertThat(read(client, NEVER)).contains("GET /x HTTP/1.1");
        }
        assertThat(proxies.near.count(ProxyCounter.FALLBACKS)).isOne();
        assertThat(proxies.lines).singleElement().asString().contains("plain TCP");
    }

    @Test
    void aBodyThatCannotMeetItsDeadlineIsGivenUp() throws Exception {
        server.script = client -> client.getInputStream().transferTo(OutputStream.nullOutputStream());
        try (Socket client = ask("PUT http://PEER/ HTTP/1.1\nMERP-Deadline: 1ms\nContent-Length: 100000000000\n\n")) {
            client.getOutputStream().write(new byte[50_000]);
            assertThat(read(client, NEVER)).startsWith("HTTP/1.1 504").contains("deadline");
        }
    }

    /** Such a body has no length, so an orderly end would make it look whole. */
    @ParameterizedTest
    @ValueSource(strings = {"server", "far", "near"})
    void aServerOrProxyThatDiesMidBodyResetsTheClient(String dying) throws Exception {
        server.script = client -> {
            read(client, HEAD_END);
            write(client, "HTTP/1.1 200 OK\n\npart");
            heard.take();
            client.setSoLinger(true, 0);
        };
        try (Socket client = ask("GET http://PEER/ HTTP/1.1\n\n")) {
            read(client, "part");
            if (!dying.equals("server")) {
                (dying.equals("far") ? proxies.far : proxies.near).close();
            }
            heard.add("die");
            assertThatThrownBy(() -> read(client, NEVER)).isInstanceOf(SocketException.class);
        }
    }

    @Test
    void aSlowReaderHoldsItsServerBack() throws Exception {
        int blocks = 2000;
        AtomicInteger written = new AtomicInteger();
        server.script = client -> {
            read(client, HEAD_END);
            write(client, "HTTP/1.1 200 OK\nContent-Length: " + blocks + "00000\nConnection: close\n\n");
            while (written.incrementAndGet() <= blocks) {
                client.getOutputStream().write(new byte[100_000]);
            }
        };
        try (Socket client = ask("GET http://PEER/ HTTP/1.1\n\n")) {
            read(client, HEAD_END);
            for (int before = -1; before != written.get(); Thread.sleep(400)) {
                before = written.get();
            }
            assertThat(written.get()).isLessThan(blocks / 4);
            assertThat(proxies.near.load().get(1) + proxies.far.load().get(1)).isLessThan(10_000_000);
            assertThat(client.getInputStream().transferTo(OutputStream.nullOutputStream()))
                    .isEqualTo(blocks * 100_000L);
        }
    }

    @Test
    void aThousandConnectionsAtOnceEndIntactAndLeaveNothing() throws Exception {
        server.script = client -> client.getInputStream().transferTo(client.getOutputStream());
        long filesBefore = openFiles();
        List<Socket> clients = new ArrayList<>();
        for (int i = 0; i < 1000; i++) {
            clients.add(forwarded());
            clients.get(i).getOutputStream().write(noise(i));
        }
        while (server.open.get() < clients.size()) {
            Thread.sleep(10);
        }
        for (Socket client : clients) {
            client.shutdownOutput();
        }
        for (int i = 0; i < clients.size(); i++) {
            try (Socket client = clients.get(i)) {
                assertThat(Arrays.mismatch(client.getInputStream().readAllBytes(), noise(i)))
                        .isEqualTo(-1);
            }
        }
        proxies.awaitEmpty();
        while (openFiles() > filesBefore + 20) {
            Thread.sleep(10);
        }
        assertThat(proxies.near.count(ProxyCounter.CARRIED)).isEqualTo(clients.size());
    }

    private static long openFiles() {
        return ((UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean()).getOpenFileDescriptorCount();
    }

    private static byte[] noise(int seed) {
        byte[] bytes = new byte[30 * seed];
        new Random(seed).nextBytes(bytes);
        return bytes;
    }

    private Socket forwarded() throws IOException {
        return new Socket("127.0.0.1", proxies.forwardPort());
    }

    private Socket ask(String request) throws IOException {
        Socket client = new Socket("127.0.0.1", proxies.httpPort());
        write(client, filled(request));
        return client;
    }

    private String filled(String text) {
        return text.replace("PEER", ProxyPair.FAR + ":" + server.port());
    }
}
