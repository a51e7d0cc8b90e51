package org.merp.standalone.web;

import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.merp.inspect.QueryRefusal;
import org.merp.inspect.QueryTarget;
import org.merp.inspect.web.HttpReply;
import org.merp.inspect.web.WebSite;
import org.merp.standalone.api.ApiAccess;

/** Serves the page, the REST routes and the metrics, in plain HTTP. */
public final class WebServer implements AutoCloseable {
    /** The JDK's server takes its limits only this way. Without them, stalled clients would hold threads for good. */
    private static final Map<String, String> LIMITS = Map.of(
            "sun.net.httpserver.maxReqTime", "20",
            "sun.net.httpserver.maxRspTime", "60",
            "sun.net.httpserver.nodelay", "true",
            "jdk.httpserver.maxConnections", "256");

    private final ExecutorService threads = Executors.newCachedThreadPool(new DefaultThreadFactory("merp-web", true));
    private final HttpServer server;
    private final WebSite site;
    private final ApiAccess access;

    private WebServer(HttpServer server, QueryTarget source, ApiAccess access) {
        this.server = server;
        this.access = access;
        site = new WebSite(source, "/");
    }

    public static WebServer listen(InetSocketAddress address, QueryTarget source, ApiAccess access) throws IOException {
        access.checkListeningOn(address);
        LIMITS.forEach(System.getProperties()::putIfAbsent);
        WebServer web = new WebServer(HttpServer.create(address, 0), source, access);
        web.server.setExecutor(web.threads);
        web.server.createContext("/", web::handle);
        web.server.start();
        return web;
    }

    /** With the port that was chosen, if 0 was asked for. */
    public InetSocketAddress address() {
        return server.getAddress();
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            HttpReply reply = reply(exchange);
            byte[] body = reply.body();
            boolean bodiless = exchange.getRequestMethod().equals("HEAD");
            reply.headers().forEach(exchange.getResponseHeaders()::set);
            exchange.sendResponseHeaders(reply.status(), bodiless ? -1 : body.length);
            if (!bodiless) {
                exchange.getResponseBody().write(body);
            }
        }
    }

    private HttpReply reply(HttpExchange exchange) {
        if (!access.admits(exchange.getRequestHeaders().getFirst("Authorization"))) {
            return HttpReply.of(new QueryRefusal(HttpURLConnection.HTTP_UNAUTHORIZED, "the token is missing or wrong"))
                    .with("WWW-Authenticate", "Basic realm=\"MERP: any user, with the token as password\"");
        }
        // A foreign page can point its own name at loopback, and would then be let in as one of this machine's.
        if (!access.hasToken() && !isLoopback(exchange.getRequestHeaders().getFirst("Host"))) {
            return HttpReply.of(new QueryRefusal(
                    HttpURLConnection.HTTP_FORBIDDEN, "without a token, the host must be localhost or its address"));
        }
        URI uri = exchange.getRequestURI();
        // The site is also where ONOS has it, so that a client need not know which controller it asks.
        String path = uri.getRawPath().replaceFirst("^/(onos/merp/)?", "");
        return site.respond(exchange.getRequestMethod(), path, uri.getRawQuery());
    }

    private static boolean isLoopback(String hostHeader) {
        try {
            String host = HostAndPort.fromString(Objects.requireNonNullElse(hostHeader, ""))
                    .getHost();
            return host.equalsIgnoreCase("localhost")
                    || InetAddresses.forString(host).isLoopbackAddress();
        } catch (IllegalArgumentException notAnAddress) {
            return false;
        }
    }
}
