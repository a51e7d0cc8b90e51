package org.merp.cli.controller;

import com.google.protobuf.util.JsonFormat;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.NettyChannelBuilder;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.util.Iterator;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.merp.api.v1.ControllerServiceGrpc;
import org.merp.api.v1.ListFlowsRequest;
import org.merp.api.v1.ListFlowsResponse;
import org.merp.api.v1.WatchFlowsRequest;
import org.merp.cli.AddressText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code merp flows}: shows a running controller's flows. */
@Command(
        name = "flows",
        description = "Show the flows that a running controller is scheduling. Short flows never reach it.",
        footer = {"%nExample:", "  merp flows --watch --api 127.0.0.1:6654"})
public final class FlowsCommand implements Callable<Integer> {
    private static final int ANSWER_SECONDS = 5;
    private static final int MAX_RESPONSE_BYTES = 256 << 20;
    private static final String CLEAR_SCREEN = "\033[H\033[2J";

    @Spec
    private CommandSpec spec;

    @Option(names = "--watch", description = "Keep showing them as they change, until interrupted.")
    private boolean watch;

    @Option(names = "--json", description = "Print each list as one line of JSON.")
    private boolean json;

    @Option(
            names = "--api",
            paramLabel = "[ADDR:]PORT",
            defaultValue = Addresses.DEFAULT_API,
            converter = Addresses.class,
            description = "The controller's API (default: ${DEFAULT-VALUE}, on loopback).")
    private InetSocketAddress api;

    @Override
    public Integer call() throws IOException {
        ManagedChannel channel = NettyChannelBuilder.forAddress(api, InsecureChannelCredentials.create())
                .maxInboundMessageSize(MAX_RESPONSE_BYTES)
                .build();
        try {
            show(ControllerServiceGrpc.newBlockingStub(channel));
            return 0;
        } finally {
            channel.shutdownNow();
        }
    }

    private void show(ControllerServiceGrpc.ControllerServiceBlockingStub controller) throws IOException {
        ListFlowsResponse first;
        try {
            // A watch has no deadline, so it too starts with this call, to learn whether anybody is there.
            first = controller
                    .withDeadlineAfter(ANSWER_SECONDS, TimeUnit.SECONDS)
                    .listFlows(ListFlowsRequest.getDefaultInstance());
        } catch (StatusRuntimeException failure) {
            throw new IOException(
                    "no controller answers at " + AddressText.of(api) + " (" + reason(failure)
                            + "). Start 'merp controller', or give its address with --api.",
                    failure);
        }
        if (!watch) {
            print(first);
            return;
        }
        try {
            Iterator<ListFlowsResponse> lists = controller.watchFlows(WatchFlowsRequest.getDefaultInstance());
            while (!spec.commandLine().getOut().checkError() && lists.hasNext()) {
                print(lists.next());
            }
        } catch (StatusRuntimeException failure) {
            throw new IOException("lost the controller at " + AddressText.of(api), failure);
        }
    }

    private static String reason(StatusRuntimeException failure) {
        if (failure.getStatus().getCode() == Status.Code.DEADLINE_EXCEEDED) {
            return "nothing in " + ANSWER_SECONDS + " s";
        }
        return failure.getCause() instanceof ConnectException ? "connection refused" : "it is not MERP's API";
    }

    private void print(ListFlowsResponse flows) throws IOException {
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(ascii(JsonFormat.printer()
                    .preservingProtoFieldNames()
                    .includingDefaultValueFields()
                    .omittingInsignificantWhitespace()
                    .print(flows)));
        } else {
            String separator = Ansi.AUTO.enabled() ? CLEAR_SCREEN : "\n";
            out.print((watch ? separator : "") + FlowTable.render(flows.getFlowsList()));
        }
        out.flush();
    }

    /** Escapes all that is not plain ASCII, which keeps JSON's meaning and is safe in any terminal and locale. */
    private static String ascii(String json) {
        StringBuilder escaped = new StringBuilder();
        json.chars().forEach(c -> escaped.append(c < 0x7f ? Character.toString(c) : String.format("\\u%04x", c)));
        return escaped.toString();
    }
}
