package org.merp.cli.controller;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.util.JsonFormat;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PipedReader;
import java.io.PipedWriter;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.merp.api.v1.ControllerServiceGrpc;
import org.merp.api.v1.Flow;
import org.merp.api.v1.ListFlowsRequest;
import org.merp.api.v1.ListFlowsResponse;
import org.merp.api.v1.Rank;
import org.merp.api.v1.WatchFlowsRequest;
import org.merp.cli.Main;

@Timeout(60)
class ControllerCommandsTest {
    private static final String NAME = "a\033[2Jb\u009bc\nd";

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @Test
    void controllerPrintsThePortsItChoseAndAnswersOnBoth() throws Exception {
        PipedWriter pipe = new PipedWriter();
        BufferedReader lines = new BufferedReader(new PipedReader(pipe));
        FutureTask<Integer> controller =
                new FutureTask<>(() -> run(pipe, "controller", "--openflow", "0", "--api", "0"));
        Thread thread = new Thread(controller);
        thread.start();
        try {
            Matcher ports = Pattern.compile("listening openflow=127.0.0.1:(\\d+) api=(127.0.0.1:\\d+)")
                    .matcher(lines.readLine());
            assertThat(ports.matches()).isTrue();
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(ports.group(1)))) {
                assertThat(socket.getInputStream().readNBytes(2))
                        .as("an OpenFlow 1.3 hello")
                        .containsExactly(4, 0);
            }
            assertThat(run(out, "flows", "--api", ports.group(2))).isZero();
            assertThat(run(out, "flows", "--json", "--api", ports.group(2))).isZero();
            assertThat(out.toString().lines()).containsExactly("no flows", "{\"flows\":[]}");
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
    void busyPortIsOneLine() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThat(run(out, "controller", "--api", "0", "--openflow", "" + taken.getLocalPort()))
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
        assertThat(lines.get(1)).startsWith("a?[2Jb?c?d").contains("10.0.0.1:5", "second", "2.5", "e1>c1>e2");
        ListFlowsResponse.Builder parsed = ListFlowsResponse.newBuilder();
        JsonFormat.parser().merge(lines.get(2), parsed);
        assertThat(parsed.getFlows(0).getName()).isEqualTo(NAME);
        assertThat(err.toString()).contains("lost the controller");
    }

    private int run(Writer output, String... arguments) {
        return Main.commandLine()
                .setOut(new PrintWriter(output))
                .setErr(new PrintWriter(err, true))
                .execute(arguments);
    }

    private static final class OneFlow extends ControllerServiceGrpc.ControllerServiceImplBase {
        private static final ListFlowsResponse FLOWS = ListFlowsResponse.newBuilder()
                .addFlows(Flow.newBuilder()
                        .setName(NAME)
                        .setSource("10.0.0.1")
                        .setSourcePort(5)
                        .setRank(Rank.RANK_SECOND)
                        .setExpansionRatio(2.5)
                        .addAllPath(List.of("10.0.0.1", "e1", "c1", "e2", "10.0.0.4")))
                .build();

        @Override
        public void listFlows(ListFlowsRequest request, StreamObserver<ListFlowsResponse> response) {
            response.onNext(FLOWS);
            response.onCompleted();
        }

        @Override
        public void watchFlows(WatchFlowsRequest request, StreamObserver<ListFlowsResponse> response) {
            response.onNext(FLOWS);
            response.onError(Status.UNAVAILABLE.asException());
        }
    }
}
