package org.merp.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.grpc.CallOptions;
import io.grpc.HttpConnectProxiedSocketAddress;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Unmodified clients and servers, through two proxies with a key. */
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RealProgramsTest {
    @TempDir
    Path folder;

    private final byte[] noise = new byte[12_000_000];
    private final List<Process> started = new ArrayList<>();
    private int port;
    private ProxyPair proxies;

    @BeforeEach
    void start() throws IOException {
        new Random(1).nextBytes(noise);
        Files.write(folder.resolve("noise"), noise);
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName(ProxyPair.FAR))) {
            port = free.getLocalPort();
        }
        proxies = new ProxyPair(port, ProxyPair.KEY, ProxyPair.KEY);
    }

    @AfterEach
    void stop() {
        started.forEach(process -> process.destroyForcibly().onExit().join());
        proxies.close();
    }

    @Test
    void curlFetchesFromNginxAndUploadsToIt() throws Exception {
        Files.writeString(folder.resolve("nginx.conf"), """
                daemon off; master_process off; pid pid; events {}
                http {
                    access_log off; client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .;
                    uwsgi_temp_path .; scgi_temp_path .; gzip on; gzip_types *;
                    server { listen %s:%d; root .; dav_methods PUT; client_max_body_size 0; }
                }
                """.formatted(ProxyPair.FAR, port));
        serve("nginx -e stderr -p " + folder + " -c nginx.conf");
        String site = " http://" + ProxyPair.FAR + ":" + port;

        assertThat(run("curl -fsS -w %{num_connects} -o whole -o again" + site + "/noise" + site + "/noise"))
                .isEqualTo("10");
        assertThat(proxies.far.count(ProxyCounter.SERVED)).isOne();
        run("curl -fsS -r 1000-2999999 -o range" + site + "/noise");
        assertThat(run("curl -fsS --compressed -D - -o chunked" + site + "/noise"))
                .containsIgnoringCase("chunked");
        run("curl -fsS --proxytunnel -o tunnelled" + site + "/noise");
        assertThat(run("curl -fsS -D - -T noise" + site + "/put")).contains("100 Continue");
        run("curl -fsS -H Transfer-Encoding:chunked -T noise" + site + "/streamed");

        assertCarriedIntact("whole", "again", "chunked", "tunnelled", "put", "streamed");
        assertThat(Arrays.mismatch(
                        Files.readAllBytes(folder.resolve("range")), Arrays.copyOfRange(noise, 1000, 3_000_000)))
                .isEqualTo(-1);
    }

    @Test
    void rsyncCopiesThereByAForwardAndBackByConnect() throws Exception {
        Files.writeString(folder.resolve("rsyncd.conf"), """
                use chroot = no
                reverse lookup = no
                [here]
                path = %s
                read only = no
                """.formatted(folder));
        // Under root the daemon becomes nobody.
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
        serve("rsync --daemon --no-detach --config=rsyncd.conf --log-file=log --address=" + ProxyPair.FAR + " --port="
                + port);

        run("rsync noise rsync://127.0.0.1:" + proxies.forwardPort() + "/here/there");
        run("rsync rsync://" + ProxyPair.FAR + ":" + port + "/here/there back");

        assertCarriedIntact("there", "back");
    }

    /** Its server keeps only what has come by the client's end of the test, so the bytes are taken in reverse. */
    @Test
    void iperfRunsAndDeliversAFile() throws Exception {
        Process server = launch("iperf3 -s -1 --forceflush -F noise -B " + ProxyPair.FAR + " -p " + port);
        server.inputReader()
                .lines()
                .filter(line -> line.contains("listening"))
                .findFirst()
                .orElseThrow();

        run("iperf3 -R -F received -n " + noise.length + " -c 127.0.0.1 -p " + proxies.forwardPort());

        assertCarriedIntact("received");
    }

    @Test
    void aGrpcClientCallsAndStreams() throws Exception {
        MethodDescriptor<byte[], byte[]> method = MethodDescriptor.newBuilder(new Raw(), new Raw())
                .setType(MethodDescriptor.MethodType.SERVER_STREAMING)
                .setFullMethodName("test/thrice")
                .build();
        InetSocketAddress address = new InetSocketAddress(ProxyPair.FAR, port);
        Server server = NettyServerBuilder.forAddress(address)
                .addService(ServerServiceDefinition.builder("test")
                        .addMethod(method, ServerCalls.asyncServerStreamingCall((request, replies) -> {
                            Collections.nCopies(3, request).forEach(replies::onNext);
                            replies.onCompleted();
                        }))
                        .build())
                .build()
                .start();
        ManagedChannel channel = NettyChannelBuilder.forAddress(ProxyPair.FAR, port)
                .usePlaintext()
                .proxyDetector(target -> HttpConnectProxiedSocketAddress.newBuilder()
                        .setTargetAddress(address)
                        .setProxyAddress(proxies.near.listening().orElseThrow())
                        .build())
                .build();
        try {
            for (int size = 1; size < 4_000_000; size *= 5) {
                byte[] request = Arrays.copyOf(noise, size);
                assertThat(ClientCalls.blockingServerStreamingCall(channel, method, CallOptions.DEFAULT, request))
                        .toIterable()
                        .hasSize(3)
                        .allMatch(reply -> Arrays.equals(reply, request));
            }
        } finally {
            channel.shutdownNow();
            server.shutdownNow();
        }
        assertCarriedIntact();
    }

    private void assertCarriedIntact(String... copies) throws Exception {
        for (String copy : copies) {
            assertThat(Files.mismatch(folder.resolve(copy), folder.resolve("noise")))
                    .as(copy)
                    .isEqualTo(-1);
        }
        assertThat(proxies.far.count(ProxyCounter.SERVED))
                .isPositive()
                .isEqualTo(proxies.near.count(ProxyCounter.CARRIED));
        assertThat(proxies.near.count(ProxyCounter.FALLBACKS)).isZero();
        proxies.awaitEmpty();
    }

    private void serve(String command) throws Exception {
        Process server = launch(command);
        while (server.isAlive()) {
            try {
                new Socket(ProxyPair.FAR, port).close();
                return;
            } catch (IOException notYet) {
                Thread.sleep(20);
            }
        }
        throw new AssertionError(server.inputReader().lines().toList());
    }

    private String run(String command) throws Exception {
        long before = proxies.near.count(ProxyCounter.CARRIED);
        Process process = launch(command);
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        assertThat(proxies.near.count(ProxyCounter.CARRIED))
                .as("connections through the proxy")
                .isGreaterThan(before);
        return output;
    }

    private Process launch(String command) throws IOException {
        List<String> words = new ArrayList<>(List.of(command.split(" ")));
        Optional<Path> program = Stream.of((System.getenv("PATH") + ":/usr/sbin").split(":"))
                .map(each -> Path.of(each, words.get(0)))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(program.isPresent(), "needs " + words.get(0));
        words.set(0, program.get().toString());
        // On a socket as its input, rsync's daemon would serve that.
        ProcessBuilder builder = new ProcessBuilder(words)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectInput(new File("/dev/null"));
        builder.environment().clear();
        builder.environment().put("http_proxy", "http://127.0.0.1:" + proxies.httpPort());
        if (command.contains("rsync://" + ProxyPair.FAR)) {
            builder.environment().put("RSYNC_PROXY", "127.0.0.1:" + proxies.httpPort());
        }
        started.add(builder.start());
        return started.get(started.size() - 1);
    }

    private static final class Raw implements MethodDescriptor.Marshaller<byte[]> {
        @Override
        public InputStream stream(byte[] value) {
            return new ByteArrayInputStream(value);
        }

        @Override
        public byte[] parse(InputStream stream) {
            try {
                return stream.readAllBytes();
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
    }
}
