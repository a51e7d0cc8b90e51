package org.merp.standalone.p4runtime;

import com.google.rpc.Code;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ClientCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import p4.v1.P4RuntimeGrpc;
import p4.v1.P4RuntimeOuterClass.MasterArbitrationUpdate;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.PacketOut;
import p4.v1.P4RuntimeOuterClass.StreamMessageRequest;
import p4.v1.P4RuntimeOuterClass.StreamMessageResponse;
import p4.v1.P4RuntimeOuterClass.Uint128;

/** A connection's stream, which carries arbitration and packets. The controller is primary only while it is open. */
final class P4RuntimeStream implements StreamObserver<StreamMessageResponse> {
    private static final int MAX_UNSENT_BYTES = 1 << 20;

    private final CompletableFuture<StatusRuntimeException> lost = new CompletableFuture<>();
    private final BlockingQueue<MasterArbitrationUpdate> verdicts = new LinkedBlockingQueue<>();
    private final ClientCallStreamObserver<StreamMessageRequest> requests;
    private volatile Consumer<PacketIn> onPacket = packet -> {};
    private boolean primary;

    P4RuntimeStream(P4RuntimeGrpc.P4RuntimeStub stub) {
        requests = (ClientCallStreamObserver<StreamMessageRequest>)
                stub.withOnReadyThreshold(MAX_UNSENT_BYTES).streamChannel(this);
    }

    /** Bids, and returns the switch's answer. */
    MasterArbitrationUpdate bid(long deviceId, Uint128 electionId, long patienceSeconds) throws InterruptedException {
        requests.onNext(StreamMessageRequest.newBuilder()
                .setArbitration(MasterArbitrationUpdate.newBuilder()
                        .setDeviceId(deviceId)
                        .setElectionId(electionId))
                .build());
        MasterArbitrationUpdate verdict = verdicts.poll(patienceSeconds, TimeUnit.SECONDS);
        if (verdict == null) {
            lose(Status.DEADLINE_EXCEEDED.withDescription("no answer to the arbitration"));
        }
        check();
        return verdict;
    }

    /** Throws the cause, if the stream has ended or another controller has become primary. */
    void check() {
        if (lost.isDone()) {
            throw lost.join();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The action does not fail.
    void whenLost(Runnable action) {
        lost.thenRun(action);
    }

    /** Packets are dropped until this is called. The listener must not block. */
    void listen(Consumer<PacketIn> listener) {
        onPacket = listener;
    }

    /** Drops the packet if the switch is not reading. One thread calls it, after the last bid. */
    void send(PacketOut packet) {
        if (requests.isReady()) {
            requests.onNext(StreamMessageRequest.newBuilder().setPacket(packet).build());
        }
    }

    @Override
    public void onNext(StreamMessageResponse message) {
        if (message.hasPacket()) {
            onPacket.accept(message.getPacket());
        } else if (message.hasArbitration()) {
            boolean won = message.getArbitration().getStatus().getCode() == Code.OK_VALUE;
            if (!primary) {
                primary = won;
                verdicts.add(message.getArbitration());
            } else if (!won) {
                lose(Status.PERMISSION_DENIED.withDescription("another controller is primary"));
            }
        }
    }

    @Override
    public void onError(Throwable cause) {
        lose(Status.fromThrowable(cause));
    }

    @Override
    public void onCompleted() {
        lose(Status.UNAVAILABLE.withDescription("the switch closed the stream"));
    }

    void lose(Status cause) {
        lost.complete(cause.asRuntimeException());
        // Wakes a bid that is waiting.
        verdicts.add(MasterArbitrationUpdate.getDefaultInstance());
    }
}
