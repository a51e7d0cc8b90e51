package org.merp.standalone.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Base64;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.merp.inspect.QueryTarget;
import org.merp.standalone.api.ApiAccess;

@Timeout(60)
class WebServerTest {
    private static final InetSocketAddress LOOPBACK = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    private static final String TOKEN = "0123456789:abcdef";
    private static final String NO_STATS = "\"leader\":\"\",\"settings\":{\"policy\":\"\",\"routing\":\"\"},"
            + "\"states\":{},\"latency\":{},\"counters\":{},\"gauges\":{},";
    private static final QueryTarget ECHO = query -> CompletableFuture.completedFuture(
            "{\"version\":1," + (query.equals("stats") ? NO_STATS : "") + "\"asked\":\"" + query + "\"}");

    @Test
    void withoutATokenOnlyThisMachinesNamesAreServed() throws IOException {
        try (WebServer server = WebServer.listen(LOOPBACK, ECHO, ApiAccess.LOOPBACK_ONLY)) {
            for (String host : new String[] {"localhost:6655", "127.0.0.1", "[::1]:80"}) {
                assertThat(get(server, "/v1/flows/a%2Fb?limit=1", "Host: " + host))
                        .startsWith("HTTP/1.1 200")
                        .contains("flows/a%2Fb?limit=1");
            }
            for (String header :
                    new String[] {"Host: example.test", "Host: 127.0.0.1.example.test", "Host: [", "Accept: */*"}) {
                assertThat(get(server, "/v1/stats", header)).as(header).startsWith("HTTP/1.1 403");
            }
        }
    }

    @Test
    void withATokenEveryRouteWantsIt() throws IOException {
        String basic = Base64.getEncoder().encodeToString(("anyone:" + TOKEN).getBytes(UTF_8));
        try (WebServer server = WebServer.listen(LOOPBACK, ECHO, ApiAccess.byToken(TOKEN))) {
            for (String path : new String[] {"/", "/main.js", "/metrics", "/v1/stats"}) {
                assertThat(get(server, path, "Host: localhost"))
                        .startsWith("HTTP/1.1 401")
                        .containsIgnoringCase("WWW-Authenticate: Basic");
                assertThat(get(server, path, "Authorization: Bearer " + TOKEN)).startsWith("HTTP/1.1 200");
                assertThat(get(server, path, "Authorization: Basic " + basic)).startsWith("HTTP/1.1 200");
            }
            for (String wrong : new String[] {"Bearer", "Bearer " + TOKEN + "0", "Basic !", TOKEN}) {
                assertThat(get(server, "/", "Authorization: " + wrong))
                        .as(wrong)
                        .startsWith("HTTP/1.1 401");
            }
        }
    }

    @Test
    void doesNotListenBeyondLoopbackWithoutAToken() {
        assertThatThrownBy(() -> WebServer.listen(new InetSocketAddress(0), ECHO, ApiAccess.LOOPBACK_ONLY)
                        .close())
                .hasMessageContaining("needs a token");
    }

    private static String get(WebServer server, String path, String header) throws IOException {
        try (Socket socket = new Socket(LOOPBACK.getAddress(), server.address().getPort())) {
            String request = "GET " + path + " HTTP/1.1\r\n" + header + "\r\nConnection: close\r\n\r\n";
            socket.getOutputStream().write(request.getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }
}
