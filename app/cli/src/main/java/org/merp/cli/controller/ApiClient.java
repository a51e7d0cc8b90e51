package org.merp.cli.controller;

import com.fasterxml.jackson.databind.JsonNode;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.NettyChannelBuilder;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.merp.api.v1.ControllerServiceGrpc;
import org.merp.api.v1.ControllerServiceGrpc.ControllerServiceBlockingStub;
import org.merp.api.v1.InspectRequest;
import org.merp.cli.AddressText;
import org.merp.experiment.InputException;
import org.merp.inspect.AnswerJson;
import org.merp.inspect.Query;
import org.merp.standalone.api.ApiAccess;
import org.merp.text.UserText;

/** Calls the embedded controller's gRPC API. Every failure is one line. */
final class ApiClient implements AutoCloseable {
    private static final int ANSWER_SECONDS = 5;
    private static final int MAX_RESPONSE_BYTES = 64 << 20;

    private final String address;
    private final ManagedChannel channel;
    private boolean answered;

    ApiClient(InetSocketAddress address, ApiAccess access) {
        this.address = AddressText.of(address);
        channel = NettyChannelBuilder.forAddress(address, InsecureChannelCredentials.create())
                .intercept(access.credentials())
                .maxInboundMessageSize(MAX_RESPONSE_BYTES)
                .build();
    }

    JsonNode ask(Query query) throws IOException {
        InspectRequest request =
                InspectRequest.newBuilder().setQuery(query.toString()).build();
        return AnswerJson.read(call(api -> api.inspect(request)).getJson());
    }

    <T> T call(Function<ControllerServiceBlockingStub, T> call) throws IOException {
        try {
            T answer = call.apply(
                    ControllerServiceGrpc.newBlockingStub(channel).withDeadlineAfter(ANSWER_SECONDS, TimeUnit.SECONDS));
            answered = true;
            return answer;
        } catch (StatusRuntimeException failure) {
            throw switch (failure.getStatus().getCode()) {
                case INVALID_ARGUMENT ->
                    throw new InputException(
                            UserText.printable(
                                    String.valueOf(failure.getStatus().getDescription())),
                            failure);
                case UNAUTHENTICATED ->
                    new IOException(
                            "the token of the controller at " + address + " is missing or wrong; " + TokenOption.ADVICE,
                            failure);
                case DEADLINE_EXCEEDED -> unanswered("nothing in " + ANSWER_SECONDS + " s", failure);
                default ->
                    unanswered(
                            failure.getCause() instanceof ConnectException
                                    ? "connection refused"
                                    : "it is not MERP's API",
                            failure);
            };
        }
    }

    @Override
    public void close() {
        channel.shutdownNow();
    }

    private IOException unanswered(String reason, StatusRuntimeException failure) {
        return new IOException(
                answered
                        ? "lost the controller at " + address
                        : "no controller answers at " + address + " (" + reason
                                + "). Start 'merp controller', or give its address with --api.",
                failure);
    }
}
