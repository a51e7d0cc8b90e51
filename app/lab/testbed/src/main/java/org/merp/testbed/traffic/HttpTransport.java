package org.merp.testbed.traffic;

import com.google.common.util.concurrent.Futures;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.merp.proxy.ProxyServer;
import org.merp.proxy.ProxySettings;
import org.merp.transport.SharedKey;
import org.merp.transport.protocol.TransportSettings;

/**
 * Each flow's destination fetches it from an nginx on its source, with the JDK's HTTP client and a connection of its
 * own. That goes straight over TCP, or through a {@code merp proxy} with a key on each host.
 */
public final class HttpTransport implements TraceTransport {
    private static final int HTTP_PORT = 8080;
    private static final int PEER_PORT = 7070;
    private static final int BLOCK_BYTES = 64 << 10;
    private static final long START_NANOS = 10_000_000_000L;

    private record Station(InetAddress address, ExecutorService threads, Proxy proxy) {}

    private final Map<String, Station> stations = new HashMap<>();

    /**
     * Returns once every host serves.
     *
     * @param merp how the proxies' endpoints are set; empty for none
     */
    public HttpTransport(
            List<EmulatedHost> hosts, Optional<Function<EmulatedHost, TransportSettings>> merp, long mostFlowBytes)
            throws IOException {
        // The sandbox's own, which goes with it.
        Path folder = Files.createTempDirectory(Path.of("/dev/shm"), "http");
        FlowPayload.writeAll(folder.resolve("noise"), mostFlowBytes);
        SharedKey key = SharedKey.of(UUID.randomUUID().toString());
        for (EmulatedHost host : hosts) {
            Proxy proxy = Proxy.NO_PROXY;
            if (merp.isPresent()) {
                ProxySettings settings = new ProxySettings(
                        new InetSocketAddress(host.address(), PEER_PORT),
                        Optional.of(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0)),
                        Set.of(HTTP_PORT),
                        Map.of(),
                        Optional.of(key),
                        merp.get().apply(host));
                // A proxy's only line says that it went over TCP, which would spoil the comparison.
                ProxyServer server = ProxyServer.start(settings, host.threads(), line -> {
                    System.err.println("merp: " + line);
                    Runtime.getRuntime().halt(1);
                });
                proxy = new Proxy(Proxy.Type.HTTP, server.listening().orElseThrow());
            }
            Station station = new Station(host.address(), Executors.newCachedThreadPool(host.threads()), proxy);
            stations.put(host.name(), station);
            Futures.getChecked(station.threads.submit(() -> startNginx(folder, host)), IOException.class);
        }
    }

    @Override
    public void start(FlowDelivery delivery) {
        Station client = stations.get(delivery.order().dst());
        client.threads.execute(() -> {
            try {
                fetch(delivery, stations.get(delivery.order().src()).address, client.proxy);
            } catch (IOException failure) {
                delivery.fail(String.valueOf(failure.getMessage()));
            }
        });
    }

    private static void fetch(FlowDelivery delivery, InetAddress server, Proxy proxy) throws IOException {
        long sizeBytes = delivery.order().sizeBytes();
        long first = delivery.payload().fileOffset();
        URI file = URI.create("http://" + server.getHostAddress() + ":" + HTTP_PORT + "/noise");
        HttpURLConnection request = (HttpURLConnection) file.toURL().openConnection(proxy);
        request.setRequestProperty("Range", "bytes=" + first + "-" + (first + Math.max(1, sizeBytes) - 1));
        // The JDK's kept connections are shared by all threads, and so would be by all hosts.
        request.setRequestProperty("Connection", "close");
        byte[] block = new byte[(int) Math.min(BLOCK_BYTES, sizeBytes)];
        try (InputStream body = request.getInputStream()) {
            for (long offset = 0; offset < sizeBytes; ) {
                int count = body.read(block);
                if (count < 0) {
                    break;
                }
                delivery.arrived(offset, ByteBuffer.wrap(block, 0, count));
                offset += count;
            }
            delivery.receiverClosed(System.nanoTime());
            delivery.senderClosed();
        }
    }

    /** A process is in the network namespace of the thread that starts it. */
    private static Process startNginx(Path folder, EmulatedHost host) throws IOException, InterruptedException {
        Path configuration = Files.writeString(folder.resolve(host.name() + ".conf"), """
                daemon off; master_process off; pid %s.pid;
                events { worker_connections 4096; }
                http {
                    access_log off; sendfile on; client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .;
                    uwsgi_temp_path .; scgi_temp_path .;
                    server { listen %s:%d backlog=4096; root .; }
                }
                """.formatted(
                        host.name(), host.address().getHostAddress(), HTTP_PORT));
        Process nginx = new ProcessBuilder(
                        "nginx", "-e", "stderr", "-p", folder.toString(), "-c", configuration.toString())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(nginx::destroyForcibly));
        for (long startNanos = System.nanoTime(); ; Thread.sleep(10)) {
            try {
                new Socket(host.address(), HTTP_PORT).close();
                return nginx;
            } catch (IOException notYet) {
                if (!nginx.isAlive() || System.nanoTime() - startNanos > START_NANOS) {
                    throw new IOException("nginx did not start on " + host.name(), notYet);
                }
            }
        }
    }
}
