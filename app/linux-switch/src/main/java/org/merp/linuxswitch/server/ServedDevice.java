package org.merp.linuxswitch.server;

import static org.merp.linuxswitch.server.Refusals.refusal;
import static org.merp.linuxswitch.server.Refusals.require;

import com.google.protobuf.Any;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;
import java.util.List;
import java.util.function.Consumer;
import org.merp.linuxswitch.kernel.LinuxSwitch;
import org.merp.linuxswitch.kernel.SwitchSettings;
import org.merp.linuxswitch.kernel.SwitchSettings.Word;
import org.merp.pipeconf.Pipeconf;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.GetForwardingPipelineConfigRequest;
import p4.v1.P4RuntimeOuterClass.GetForwardingPipelineConfigResponse;
import p4.v1.P4RuntimeOuterClass.ReadRequest;
import p4.v1.P4RuntimeOuterClass.SetForwardingPipelineConfigRequest;
import p4.v1.P4RuntimeOuterClass.WriteRequest;

/** One switch as its controllers see it: its pipeline, its entities, and who is primary. */
final class ServedDevice {
    private static final P4Info INFO = Pipeconf.config().getP4Info();

    final LinuxSwitch device;
    final Arbitration arbitration;

    private final SwitchSettings settings;
    private final DeviceEntities entities;

    ServedDevice(LinuxSwitch device) {
        this.device = device;
        arbitration = new Arbitration(device.deviceId);
        settings = device.program.settings();
        entities = new DeviceEntities(INFO, device.program);
        device.listen((port, reason, frame) ->
                arbitration.primary().ifPresent(primary -> primary.sendPacket(port, reason, frame)));
    }

    /**
     * The switch runs its own translation of MERP's program. So only the P4Info is looked at, and must be that one's.
     */
    synchronized void setPipeline(SetForwardingPipelineConfigRequest request) {
        arbitration.requirePrimary(request.getRoleId(), request.getElectionId());
        P4Info given = request.getConfig().getP4Info();
        boolean same = given.toBuilder()
                .setPkgInfo(INFO.getPkgInfo())
                .setTypeInfo(INFO.getTypeInfo())
                .build()
                .equals(INFO);
        switch (request.getAction()) {
            case VERIFY, VERIFY_AND_COMMIT, RECONCILE_AND_COMMIT ->
                require(same, Status.INVALID_ARGUMENT, "this switch runs only MERP's program, of its own version");
            case VERIFY_AND_SAVE, COMMIT -> throw refusal(Status.UNIMPLEMENTED, "a pipeline cannot be saved for later");
            default -> throw refusal(Status.INVALID_ARGUMENT, "the request has no action");
        }
        if (request.getAction() == SetForwardingPipelineConfigRequest.Action.VERIFY_AND_COMMIT) {
            entities.clear();
        }
        if (request.getAction() != SetForwardingPipelineConfigRequest.Action.VERIFY) {
            settings.set(Word.COOKIE, request.getConfig().getCookie().getCookie());
            settings.set(Word.HAS_PIPELINE, 1);
        }
    }

    synchronized GetForwardingPipelineConfigResponse pipeline(GetForwardingPipelineConfigRequest.ResponseType wanted) {
        GetForwardingPipelineConfigResponse.Builder response = GetForwardingPipelineConfigResponse.newBuilder();
        if (settings.get(Word.HAS_PIPELINE) != 0) {
            response.getConfigBuilder().getCookieBuilder().setCookie(settings.get(Word.COOKIE));
            if (wanted == GetForwardingPipelineConfigRequest.ResponseType.ALL
                    || wanted == GetForwardingPipelineConfigRequest.ResponseType.P4INFO_AND_COOKIE) {
                response.getConfigBuilder().setP4Info(INFO);
            }
        }
        return response.build();
    }

    synchronized void write(WriteRequest request) {
        arbitration.requirePrimary(request.getRoleId(), request.getElectionId());
        require(
                request.getAtomicity() == WriteRequest.Atomicity.CONTINUE_ON_ERROR,
                Status.UNIMPLEMENTED,
                "a batch cannot be undone");
        eachOf(request.getUpdatesList(), entities::write);
    }

    synchronized void read(ReadRequest request, Consumer<List<Entity>> out) {
        eachOf(request.getEntitiesList(), pattern -> out.accept(entities.read(pattern)));
    }

    /** Tries every item. If any fails the call does, with an outcome for each item, in order. */
    private <T> void eachOf(List<T> batch, Consumer<T> work) {
        require(settings.get(Word.HAS_PIPELINE) != 0, Status.FAILED_PRECONDITION, "no pipeline has been set");
        com.google.rpc.Status.Builder failure = com.google.rpc.Status.newBuilder();
        for (T item : batch) {
            P4RuntimeOuterClass.Error.Builder outcome = P4RuntimeOuterClass.Error.newBuilder();
            try {
                work.accept(item);
            } catch (StatusRuntimeException refused) {
                outcome.setCanonicalCode(refused.getStatus().getCode().value())
                        .setMessage(refused.getStatus().getDescription());
                failure.setCode(Status.Code.UNKNOWN.value()).setMessage("part of the batch failed");
            }
            failure.addDetails(Any.pack(outcome.build()));
        }
        if (failure.getCode() != Status.Code.OK.value()) {
            throw StatusProto.toStatusRuntimeException(failure.build());
        }
    }
}
