package org.merp.cli.controller;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedReader;
import java.io.PipedWriter;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.merp.api.v1.ControllerServiceGrpc;
import org.merp.api.v1.InspectRequest;
import org.merp.api.v1.InspectResponse;
import org.merp.cli.Main;
import org.merp.inspect.AnswerJson;
import org.merp.inspect.InspectedScheduler;
import org.merp.inspect.answer.Problem;
import org.merp.inspect.web.HttpReply;
import org.merp.inspect.web.WebSite;

@Timeout(60)
class ControllerCommandsTest {
    private static final String NAME = "a\033[2Jb\u009bc\nd";

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @Test
    void controllerPrintsThePortsItChoseAndAnswersOnAll(@TempDir Path folder) throws Exception {
        String token = Files.writeString(folder.resolve("token"), "\uFEFF0123456789abcdef\r\n")
                .toString();
        PipedWriter pipe = new PipedWriter();
        BufferedReader lines = new BufferedReader(new PipedReader(pipe));
        FutureTask<Integer> controller = new FutureTask<>(() -> run(
                pipe,
                "controller",
                "--openflow",
                "0",
                "--api",
                "0",
                "--web",
                "0",
                "--policy",
                "pdq",
                "--token-file",
                token));
        Thread thread = new Thread(controller);
        thread.start();
        try {
            Matcher ports = Pattern.compile(
                            "listening openflow=127.0.0.1:(\\d+) api=(127.0.0.1:\\d+) web=(http://127.0.0.1:\\d+/)")
                    .matcher(lines.readLine());
            assertThat(ports.matches()).isTrue();
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(ports.group(1)))) {
                assertThat(socket.getInputStream().readNBytes(2))
                        .as("an OpenFlow 1.3 hello")
                        .containsExactly(4, 0);
            }
            String api = "--api=" + ports.group(2);
            assertThat(run(out, "flows", api)).isOne();
            assertThat(err.toString()).hasLineCount(1).contains("missing or wrong", "--token-file");
            assertThat(run(out, "flows", api, "--token-file", token)).isZero();
            assertThat(out.toString().lines()).containsExactly("no flows");
            assertThat(stats(ports.group(3))).contains("\"policy\":\"pdq\"");

            assertThat(run(out, "settings", "--policy=peq", "--alpha=2", api, "--token-file", token))
                    .isEqualTo(2);
            assertThat(stats(ports.group(3))).contains("\"policy\":\"pdq\"");
            assertThat(run(out, "settings", "--policy=peq", api, "--token-file", token))
                    .isZero();
            assertThat(out.toString()).containsPattern("policy +peq");
            assertThat(stats(ports.group(3))).contains("\"policy\":\"peq\"");
            run(out, "check", "--url", ports.group(3), "--password=0123456789abcdef", "--json");
            assertThat(out.toString()).contains("\"problems\":[");
        } finally {
            thread.interrupt();
        }
        assertThat(controller.get()).isZero();
    }

    @Test
    void badSettingsAreNamed() {
        Map<String, String> causes = Map.of(
                "--alpha=2", "alpha must be",
                "--table-limit=-1", "table limit",
                "--link-rate=0", "--link-rate",
                "--uplink-rate=0", "--uplink-rate",
                "--link-rate=fast", "'fast' is not a rate",
                "--control-delay=5", "'5' is not a time",
                "--rtt=0us", "--rtt",
                "--p4runtime=e1", "--p4runtime: 'e1' is not",
                "--queue-map=mine", "--queue-map",
                "--api=70000", "--api");

        causes.forEach((argument, cause) -> {
            err.getBuffer().setLength(0);
            assertThat(run(out, "controller", argument)).isEqualTo(2);
            assertThat(err.toString()).contains(cause).doesNotContain("Exception");
        });
    }

    @Test
    void listeningBeyondLoopbackNeedsAGoodToken(@TempDir Path folder) throws IOException {
        Path weak = Files.writeString(folder.resolve("token"), "secret");

        assertThat(run(out, "controller", "--api=0.0.0.0:0")).isEqualTo(2);
        assertThat(run(out, "controller", "--web=0.0.0.0:0")).isEqualTo(2);
        assertThat(run(out, "controller", "--token-file=" + weak)).isEqualTo(2);

        assertThat(err.toString())
                .hasLineCount(3)
                .containsSubsequence("--api 0.0.0.0:0 is beyond loopback", "--web", "token: a token is 16")
                .doesNotContain("secret");
    }

    @Test
    void switchesOfBothKindsAreRefusedInOneLine() {
        assertThat(run(out, "controller", "--openflow=0", "--p4runtime=s1 9559 1 1-2"))
                .isEqualTo(2);

        assertThat(err.toString()).hasLineCount(1).contains("OpenFlow switches or P4Runtime ones, not both");
    }

    @Test
    void busyPortIsOneLine() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThat(run(out, "controller", "--api", "0", "--web", "0", "--openflow", "" + taken.getLocalPort()))
                    .isOne();

            assertThat(err.toString())
                    .hasLineCount(1)
                    .contains("cannot listen on 127.0.0.1:" + taken.getLocalPort(), "--openflow");
        }
    }

    @Test
    void flowsSaysWhenNoControllerAnswers() throws IOException {
        try (Socket notListening = new Socket()) {
            notListening.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));

            assertThat(run(out, "flows", "--watch", "--api", "" + notListening.getLocalPort()))
                    .isOne();

            assertThat(err.toString())
                    .hasLineCount(1)
                    .contains("no controller answers at 127.0.0.1:", "connection refused");
        }
    }

    @Test
    void namesCannotDriveTheTerminalAndALostWatchFails() throws IOException {
        Server server = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .addService(new OneFlow())
                .build()
                .start();
        try {
            assertThat(run(out, "flows", "--api", "" + server.getPort())).isZero();
            assertThat(run(out, "flows", "--watch", "--json", "--api", "" + server.getPort()))
                    .isOne();
        } finally {
            server.shutdownNow();
        }

        List<String> lines = out.toString().lines().toList();
        assertThat(lines).hasSize(3).allMatch(line -> line.matches("[ -~]*"));
        assertThat(lines.get(1)).contains("a?[2Jb?c?d", "sending", "h1>e1>h2");
        assertThat(AnswerJson.read(lines.get(2)).at("/flows/0/name").asText()).isEqualTo(NAME);
        assertThat(err.toString()).contains("lost the controller");
    }

    @Test
    void commandsAskAMockOfOnosByItsUrl() throws IOException {
        InspectedScheduler scene = new InspectedScheduler();
        scene.start("big file", 1, 3, InspectedScheduler.MEGABYTE, 0);
        HttpServer onos = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        onos.createContext("/onos/merp/", exchange -> {
            try (exchange) {
                URI uri = exchange.getRequestURI();
                HttpReply reply = new WebSite(scene, "/onos/merp")
                        .respond("GET", uri.getRawPath().replace("/onos/merp/", ""), uri.getRawQuery());
                exchange.sendResponseHeaders(reply.status(), 0);
                exchange.getResponseBody().write(reply.body());
            }
        });
        onos.start();
        String url = "--url=http://127.0.0.1:" + onos.getAddress().getPort();
        try {
            assertThat(run(out, "flows", "big file", url)).isZero();
            assertThat(run(out, "links", "--limit=1", url)).isZero();
            assertThat(run(out, "paths", "h2", "h4", "2MB", url)).isZero();
            assertThat(run(out, "stats", url)).isZero();
            assertThat(run(out, "flows", NAME, url)).isEqualTo(2);
            scene.complete(scene.start("over", 3, 4, InspectedScheduler.MEGABYTE, 0), 1_500_000_000);
            assertThat(run(out, "flows", "--ended", url)).isZero();
            assertThat(run(out, "events", url)).isZero();
            scene.interfaces.add("../no such thing");
            assertThat(run(out, "check", url)).isZero();
            assertThat(run(out, "check", "--interface=absent0")).isOne();
            scene.problems.add(Problem.of("not-enrolled", "of:1", "It is not enrolled.", "Enrol it."));
            assertThat(run(out, "check", url)).isOne();
        } finally {
            onos.stop(0);
        }

        assertThat(out.toString()).containsSubsequence("It is sending", "1 of 4 links", "h2>e1>c", "1.50", "leader");
        assertThat(out.toString().replaceAll(" +", " "))
                .containsSubsequence(
                        "over completed 1 MB 1.5 s - 1.50 h3>e2>h4",
                        "2030-01-02 03:04:05.000 new leader",
                        "no problems found",
                        "absent0: This machine has no such interface.",
                        "of:1: It is not enrolled. [not-enrolled]\n Cure: Enrol it.");
        assertThat(err.toString().lines()).containsExactly("merp: no flow is known as 'a?[2Jb?c?d'; it may have ended");
    }

    private static String stats(String site) throws IOException {
        URLConnection request = URI.create(site + "v1/stats").toURL().openConnection();
        request.setRequestProperty("Authorization", "Bearer 0123456789abcdef");
        try (InputStream body = request.getInputStream()) {
            return new String(body.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    private int run(Writer output, String... arguments) {
        return Main.commandLine()
                .setOut(new PrintWriter(output))
                .setErr(new PrintWriter(err, true))
                .execute(arguments);
    }

    /** Answers twice, and then is gone. */
    private static final class OneFlow extends ControllerServiceGrpc.ControllerServiceImplBase {
        private final InspectedScheduler scene = new InspectedScheduler();
        private final AtomicInteger calls = new AtomicInteger();

        OneFlow() {
            scene.start(NAME, 1, 2, InspectedScheduler.MEGABYTE, 0);
        }

        @Override
        public void inspect(InspectRequest request, StreamObserver<InspectResponse> response) {
            if (calls.incrementAndGet() > 2) {
                response.onError(Status.UNAVAILABLE.asException());
                return;
            }
            response.onNext(InspectResponse.newBuilder()
                    .setJson(scene.ask(request.getQuery()).join())
                    .build());
            response.onCompleted();
        }
    }
}
