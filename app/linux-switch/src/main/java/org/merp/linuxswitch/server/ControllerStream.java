package org.merp.linuxswitch.server;

import static org.merp.linuxswitch.server.Refusals.require;

import com.google.protobuf.ByteString;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.math.BigInteger;
import java.util.Optional;
import java.util.function.LongFunction;
import org.merp.pipeconf.P4Names;
import org.merp.pipeconf.Reason;
import org.merp.pipeconf.Symbol;
import p4.v1.P4RuntimeOuterClass.MasterArbitrationUpdate;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.PacketMetadata;
import p4.v1.P4RuntimeOuterClass.PacketOut;
import p4.v1.P4RuntimeOuterClass.StreamError;
import p4.v1.P4RuntimeOuterClass.StreamMessageRequest;
import p4.v1.P4RuntimeOuterClass.StreamMessageResponse;

/** One controller's stream to one switch, which carries its bids and the packets in both directions. */
final class ControllerStream implements StreamObserver<StreamMessageRequest> {
    private static final int MOST_UNSENT_BYTES = 1 << 20;

    private final ServerCallStreamObserver<StreamMessageResponse> out;
    private final LongFunction<ServedDevice> devices;
    private Optional<ServedDevice> served = Optional.empty();
    private volatile boolean ended;

    ControllerStream(ServerCallStreamObserver<StreamMessageResponse> out, LongFunction<ServedDevice> devices) {
        this.out = out;
        this.devices = devices;
        out.setOnReadyThreshold(MOST_UNSENT_BYTES);
        // With a handler, sending on a cancelled call does nothing.
        out.setOnCancelHandler(() -> end(() -> {}));
    }

    @Override
    public void onNext(StreamMessageRequest request) {
        try {
            if (request.hasArbitration() && !ended) {
                bid(request.getArbitration());
            } else if (!ended) {
                require(served.isPresent(), Status.FAILED_PRECONDITION, "a stream begins with an arbitration");
                pass(request, served.get());
            }
        } catch (StatusRuntimeException refused) {
            end(() -> out.onError(refused));
        }
    }

    @Override
    public void onError(Throwable cause) {
        end(() -> {});
    }

    @Override
    public void onCompleted() {
        end(out::onCompleted);
    }

    synchronized void send(StreamMessageResponse.Builder message) {
        if (!ended) {
            out.onNext(message.build());
        }
    }

    /** A controller that is not reading loses packets, but no news of a port. */
    void sendPacket(int port, int reason, byte[] frame) {
        if (out.isReady() || reason == Reason.PORT_DOWN.code() || reason == Reason.PORT_UP.code()) {
            send(StreamMessageResponse.newBuilder()
                    .setPacket(PacketIn.newBuilder()
                            .setPayload(ByteString.copyFrom(frame))
                            .addMetadata(metadata(P4Names.PACKET_IN_INGRESS_PORT, port))
                            .addMetadata(metadata(P4Names.PACKET_IN_REASON, reason))));
        }
    }

    private void bid(MasterArbitrationUpdate bid) {
        require(
                served.isEmpty() || served.get().device.deviceId == bid.getDeviceId(),
                Status.FAILED_PRECONDITION,
                "a stream cannot change its device");
        require(bid.getRole().getId() == 0, Status.UNIMPLEMENTED, "only the default role exists");
        served = Optional.of(devices.apply(bid.getDeviceId()));
        if (served.get()
                .arbitration
                .bid(this, bid.hasElectionId() ? Optional.of(bid.getElectionId()) : Optional.empty())) {
            served.get().device.repeatDownPorts();
        }
    }

    /** A bad message is answered with an error, and the stream goes on. */
    private void pass(StreamMessageRequest request, ServedDevice to) {
        PacketOut packet = request.getPacket();
        Symbol port = P4Names.PACKET_OUT_EGRESS_PORT;
        try {
            require(request.hasPacket(), Status.UNIMPLEMENTED, "the program has no digests");
            require(
                    to.arbitration.primary().equals(Optional.of(this)),
                    Status.PERMISSION_DENIED,
                    "this controller is not the primary");
            require(
                    packet.getMetadataCount() == 1 && packet.getMetadata(0).getMetadataId() == port.id(),
                    Status.INVALID_ARGUMENT,
                    "a packet needs its " + port.name() + ", and nothing else");
            to.device.emit(
                    TableLayout.number(packet.getMetadata(0).getValue(), port.bits(), port.name())
                            .intValue(),
                    packet.getPayload().toByteArray());
        } catch (StatusRuntimeException refused) {
            StreamError.Builder error = StreamError.newBuilder()
                    .setCanonicalCode(refused.getStatus().getCode().value())
                    .setMessage(refused.getStatus().getDescription());
            if (request.hasPacket()) {
                error.getPacketOutBuilder().setPacketOut(packet);
            }
            send(StreamMessageResponse.newBuilder().setError(error));
        }
    }

    private void end(Runnable farewell) {
        served.ifPresent(device -> device.arbitration.leave(this));
        synchronized (this) {
            if (!ended) {
                ended = true;
                farewell.run();
            }
        }
    }

    private static PacketMetadata.Builder metadata(Symbol field, int value) {
        return PacketMetadata.newBuilder()
                .setMetadataId(field.id())
                .setValue(TableLayout.canonical(BigInteger.valueOf(value)));
    }
}
