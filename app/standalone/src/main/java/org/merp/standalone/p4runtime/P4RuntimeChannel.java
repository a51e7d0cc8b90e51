package org.merp.standalone.p4runtime;

import com.google.common.base.Throwables;
import com.google.common.collect.Lists;
import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.rpc.Code;
import io.grpc.ChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.protobuf.StatusProto;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import p4.v1.P4RuntimeGrpc;
import p4.v1.P4RuntimeOuterClass;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.GetForwardingPipelineConfigRequest;
import p4.v1.P4RuntimeOuterClass.MasterArbitrationUpdate;
import p4.v1.P4RuntimeOuterClass.ReadRequest;
import p4.v1.P4RuntimeOuterClass.SetForwardingPipelineConfigRequest;
import p4.v1.P4RuntimeOuterClass.Uint128;
import p4.v1.P4RuntimeOuterClass.Update;
import p4.v1.P4RuntimeOuterClass.WriteRequest;

/** P4Runtime's calls, on one channel. Each blocks, and throws StatusRuntimeException if the connection is of no use. */
final class P4RuntimeChannel implements AutoCloseable {
    private static final long PATIENCE_SECONDS = 10;
    private static final long PIPELINE_PATIENCE_SECONDS = 60;
    private static final int MAX_READ_BYTES = 64 << 20;
    private static final int MOST_BIDS = 4;

    /** The errors of a write come back in its trailers. */
    private static final int MAX_TRAILER_BYTES = 1 << 20;

    final P4RuntimeStream stream;
    final CompiledProgram program;
    private final long deviceId;
    private final ManagedChannel channel;
    private Uint128 electionId = Uint128.getDefaultInstance();

    P4RuntimeChannel(P4Target target, ChannelCredentials credentials, CompiledProgram program) {
        this.program = program;
        deviceId = target.deviceId();
        channel = NettyChannelBuilder.forAddress(target.address(), credentials)
                .directExecutor()
                .disableRetry()
                .maxInboundMessageSize(MAX_READ_BYTES)
                .maxInboundMetadataSize(MAX_TRAILER_BYTES)
                .build();
        stream = new P4RuntimeStream(P4RuntimeGrpc.newStub(channel));
    }

    /** One line. */
    static String describe(StatusRuntimeException failure) {
        return String.valueOf(Throwables.getRootCause(failure).getMessage()).replaceAll("\\p{Cc}+", " ");
    }

    /** Returns false if it takes another channel, at once. */
    boolean becomePrimary(ElectionIds election) throws InterruptedException {
        MasterArbitrationUpdate verdict;
        try {
            verdict = bid(election.opening());
        } catch (StatusRuntimeException failure) {
            if (election.reopensAfter(failure)) {
                return false;
            }
            throw ElectionIds.isTaken(failure) ? notPrimary() : failure;
        }
        for (int bids = 1; verdict.getStatus().getCode() != Code.OK_VALUE; bids++) {
            if (bids == MOST_BIDS) {
                throw notPrimary();
            }
            verdict = bid(election.after(electionId, verdict).orElseThrow(P4RuntimeChannel::notPrimary));
        }
        election.won(electionId);
        return true;
    }

    /** Whether the switch runs this very build of MERP's program, going by its cookie. */
    boolean hasPipeline() {
        GetForwardingPipelineConfigRequest request = GetForwardingPipelineConfigRequest.newBuilder()
                .setDeviceId(deviceId)
                .setResponseType(GetForwardingPipelineConfigRequest.ResponseType.COOKIE_ONLY)
                .build();
        try {
            return stub(PATIENCE_SECONDS)
                    .getForwardingPipelineConfig(request)
                    .getConfig()
                    .getCookie()
                    .equals(program.config.getCookie());
        } catch (StatusRuntimeException failure) {
            if (failure.getStatus().getCode() == Status.Code.FAILED_PRECONDITION) {
                return false;
            }
            throw failure;
        }
    }

    /** Empties the switch's tables. */
    void installPipeline() {
        stub(PIPELINE_PATIENCE_SECONDS)
                .setForwardingPipelineConfig(SetForwardingPipelineConfigRequest.newBuilder()
                        .setDeviceId(deviceId)
                        .setElectionId(electionId)
                        .setAction(SetForwardingPipelineConfigRequest.Action.VERIFY_AND_COMMIT)
                        .setConfig(program.config)
                        .build());
    }

    List<Entity> read(List<Entity> patterns) {
        List<Entity> entities = new ArrayList<>();
        stub(PATIENCE_SECONDS)
                .read(ReadRequest.newBuilder()
                        .setDeviceId(deviceId)
                        .addAllEntities(patterns)
                        .build())
                .forEachRemaining(response -> entities.addAll(response.getEntitiesList()));
        return entities;
    }

    /** Returns what became of each update, in order. The switch may carry them out in any order. */
    List<P4RuntimeOuterClass.Error> write(List<Update> updates) {
        try {
            stub(PATIENCE_SECONDS)
                    .write(WriteRequest.newBuilder()
                            .setDeviceId(deviceId)
                            .setElectionId(electionId)
                            .addAllUpdates(Lists.transform(updates, program::atFullWidth))
                            .build());
            return Collections.nCopies(updates.size(), P4RuntimeOuterClass.Error.getDefaultInstance());
        } catch (StatusRuntimeException failure) {
            return outcomes(failure, updates.size());
        }
    }

    /** Any thread may call. */
    @Override
    public void close() {
        stream.lose(Status.CANCELLED.withDescription("the controller closed the connection"));
        channel.shutdownNow();
    }

    private MasterArbitrationUpdate bid(Uint128 id) throws InterruptedException {
        electionId = id;
        return stream.bid(deviceId, electionId, PATIENCE_SECONDS);
    }

    private static StatusRuntimeException notPrimary() {
        return Status.PERMISSION_DENIED
                .withDescription("another controller is primary")
                .asRuntimeException();
    }

    /** Without an outcome for each update nobody knows what the switch holds, so the failure stands. */
    private static List<P4RuntimeOuterClass.Error> outcomes(StatusRuntimeException failure, int updates) {
        com.google.rpc.Status status = StatusProto.fromThrowable(failure);
        if (status == null || status.getDetailsCount() != updates) {
            throw failure;
        }
        List<P4RuntimeOuterClass.Error> outcomes = new ArrayList<>();
        for (Any detail : status.getDetailsList()) {
            try {
                outcomes.add(P4RuntimeOuterClass.Error.parseFrom(detail.getValue()));
            } catch (InvalidProtocolBufferException unreadable) {
                failure.addSuppressed(unreadable);
                throw failure;
            }
        }
        return outcomes;
    }

    private P4RuntimeGrpc.P4RuntimeBlockingStub stub(long patienceSeconds) {
        return P4RuntimeGrpc.newBlockingStub(channel).withDeadlineAfter(patienceSeconds, TimeUnit.SECONDS);
    }
}
