package org.merp.linuxswitch.server;

import static org.merp.linuxswitch.server.Refusals.require;

import com.google.common.collect.Lists;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.merp.linuxswitch.kernel.LinuxSwitch;
import p4.v1.P4RuntimeGrpc;
import p4.v1.P4RuntimeOuterClass.CapabilitiesRequest;
import p4.v1.P4RuntimeOuterClass.CapabilitiesResponse;
import p4.v1.P4RuntimeOuterClass.GetForwardingPipelineConfigRequest;
import p4.v1.P4RuntimeOuterClass.GetForwardingPipelineConfigResponse;
import p4.v1.P4RuntimeOuterClass.ReadRequest;
import p4.v1.P4RuntimeOuterClass.ReadResponse;
import p4.v1.P4RuntimeOuterClass.SetForwardingPipelineConfigRequest;
import p4.v1.P4RuntimeOuterClass.SetForwardingPipelineConfigResponse;
import p4.v1.P4RuntimeOuterClass.StreamMessageRequest;
import p4.v1.P4RuntimeOuterClass.StreamMessageResponse;
import p4.v1.P4RuntimeOuterClass.WriteRequest;
import p4.v1.P4RuntimeOuterClass.WriteResponse;

/** P4Runtime for any number of switches, which its requests tell apart by their device ids. */
public final class P4RuntimeService extends P4RuntimeGrpc.P4RuntimeImplBase {
    private static final String VERSION = "1.3.0";

    /** Few enough for gRPC's usual limit of 4 MB a message. */
    private static final int ENTITIES_PER_RESPONSE = 1000;

    private final Map<Long, ServedDevice> devices = new HashMap<>();

    public P4RuntimeService(List<LinuxSwitch> switches) {
        switches.forEach(device -> devices.put(device.deviceId, new ServedDevice(device)));
    }

    @Override
    public void write(WriteRequest request, StreamObserver<WriteResponse> out) {
        answer(out, () -> {
            device(request.getDeviceId()).write(request);
            out.onNext(WriteResponse.getDefaultInstance());
        });
    }

    @Override
    public void read(ReadRequest request, StreamObserver<ReadResponse> out) {
        answer(
                out,
                () -> device(request.getDeviceId())
                        .read(
                                request,
                                found -> Lists.partition(found, ENTITIES_PER_RESPONSE)
                                        .forEach(part -> out.onNext(ReadResponse.newBuilder()
                                                .addAllEntities(part)
                                                .build()))));
    }

    @Override
    public void setForwardingPipelineConfig(
            SetForwardingPipelineConfigRequest request, StreamObserver<SetForwardingPipelineConfigResponse> out) {
        answer(out, () -> {
            device(request.getDeviceId()).setPipeline(request);
            out.onNext(SetForwardingPipelineConfigResponse.getDefaultInstance());
        });
    }

    @Override
    public void getForwardingPipelineConfig(
            GetForwardingPipelineConfigRequest request, StreamObserver<GetForwardingPipelineConfigResponse> out) {
        answer(out, () -> out.onNext(device(request.getDeviceId()).pipeline(request.getResponseType())));
    }

    @Override
    public void capabilities(CapabilitiesRequest request, StreamObserver<CapabilitiesResponse> out) {
        answer(
                out,
                () -> out.onNext(CapabilitiesResponse.newBuilder()
                        .setP4RuntimeApiVersion(VERSION)
                        .build()));
    }

    @Override
    public StreamObserver<StreamMessageRequest> streamChannel(StreamObserver<StreamMessageResponse> out) {
        return new ControllerStream((ServerCallStreamObserver<StreamMessageResponse>) out, this::device);
    }

    private ServedDevice device(long id) {
        require(devices.containsKey(id), Status.NOT_FOUND, "there is no device " + Long.toUnsignedString(id));
        return devices.get(id);
    }

    private static void answer(StreamObserver<?> out, Runnable work) {
        try {
            work.run();
            out.onCompleted();
        } catch (StatusRuntimeException refused) {
            out.onError(refused);
        }
    }
}
