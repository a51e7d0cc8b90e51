package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.protobuf.StatusProto;
import io.grpc.stub.BlockingClientCall;
import io.grpc.stub.ClientCalls;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollDomainSocketChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.unix.DomainSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.merp.dataplane.SwitchKind;
import org.merp.pipeconf.Pipeconf;
import org.merp.testbed.MachineRequirements;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeGrpc;
import p4.v1.P4RuntimeOuterClass.ForwardingPipelineConfig;
import p4.v1.P4RuntimeOuterClass.MasterArbitrationUpdate;
import p4.v1.P4RuntimeOuterClass.SetForwardingPipelineConfigRequest;
import p4.v1.P4RuntimeOuterClass.StreamMessageRequest;
import p4.v1.P4RuntimeOuterClass.StreamMessageResponse;
import p4.v1.P4RuntimeOuterClass.Uint128;
import p4.v1.P4RuntimeOuterClass.Update;
import p4.v1.P4RuntimeOuterClass.WriteRequest;

/**
 * p4lang/PI's P4Runtime server, inside a BMv2. It checks each update against the P4Info that it is given. The BMv2
 * behind it runs a stand-in, which has that P4Info's tables and does nothing with them.
 */
final class PiServer implements AutoCloseable {
    private static final Uint128 ELECTION = Uint128.newBuilder().setLow(1).build();

    private final EventLoopGroup loop;
    private final ForwardingPipelineConfig config;
    private final Process process;
    private final ManagedChannel channel;

    /** Skips the test unless BMv2 and its compiler can run. */
    PiServer(Path folder, P4Info info) throws Exception {
        List<String> missing = MachineRequirements.missing(SwitchKind.BMV2);
        assumeTrue(missing.isEmpty(), () -> "needs " + String.join("; ", missing));
        assumeTrue(!RealOnos.shell("command -v p4c-bm2-ss || true", "").isEmpty(), "needs p4c-bm2-ss");
        Files.writeString(folder.resolve("stand-in.p4"), standIn(info));
        RealOnos.shell("cd \"$1\" && p4c-bm2-ss --Wdisable -o stand-in.json stand-in.p4", folder.toString());
        config = Pipeconf.config(info, Files.readAllBytes(folder.resolve("stand-in.json")));
        Path socket = folder.resolve("pi");
        // Its Thrift server listens on every address, so it gets a network of its own.
        process = new ProcessBuilder(
                        "unshare",
                        "--net",
                        "simple_switch_grpc",
                        "--no-p4",
                        "--device-id=1",
                        "--",
                        "--grpc-server-addr=unix:" + socket)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("pi.log").toFile())
                .start();
        RealOnos.await("BMv2 listens", () -> Files.exists(socket));
        loop = new MultiThreadIoEventLoopGroup(1, EpollIoHandler.newFactory());
        channel = NettyChannelBuilder.forAddress(new DomainSocketAddress(socket.toFile()))
                .eventLoopGroup(loop)
                .channelType(EpollDomainSocketChannel.class)
                .overrideAuthority("localhost")
                .withOption(ChannelOption.SO_KEEPALIVE, null)
                .usePlaintext()
                .build();
        BlockingClientCall<StreamMessageRequest, StreamMessageResponse> stream = ClientCalls.blockingBidiStreamingCall(
                channel, P4RuntimeGrpc.getStreamChannelMethod(), CallOptions.DEFAULT.withWaitForReady());
        stream.write(StreamMessageRequest.newBuilder()
                .setArbitration(
                        MasterArbitrationUpdate.newBuilder().setDeviceId(1).setElectionId(ELECTION))
                .build());
        assertThat(stream.read().getArbitration().getStatus().getCode()).isZero();
    }

    /** To empty tables. Throws if any is refused. */
    void replay(List<Update> updates) {
        P4RuntimeGrpc.P4RuntimeBlockingStub stub = P4RuntimeGrpc.newBlockingStub(channel);
        stub.setForwardingPipelineConfig(SetForwardingPipelineConfigRequest.newBuilder()
                .setDeviceId(1)
                .setElectionId(ELECTION)
                .setAction(SetForwardingPipelineConfigRequest.Action.VERIFY_AND_COMMIT)
                .setConfig(config)
                .build());
        for (Update update : updates) {
            try {
                stub.write(WriteRequest.newBuilder()
                        .setDeviceId(1)
                        .setElectionId(ELECTION)
                        .addUpdates(update)
                        .build());
            } catch (StatusRuntimeException refused) {
                throw new AssertionError("PI refused " + update + StatusProto.fromThrowable(refused), refused);
            }
        }
    }

    @Override
    public void close() {
        channel.shutdownNow();
        process.destroyForcibly();
        loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
    }

    private static String standIn(P4Info info) {
        Map<Integer, String> names = new HashMap<>();
        StringBuilder declared = new StringBuilder();
        StringBuilder applied = new StringBuilder();
        for (var action : info.getActionsList()) {
            String name = action.getPreamble().getName();
            names.put(action.getPreamble().getId(), name);
            String params = action.getParamsList().stream()
                    .map(param -> "bit<" + param.getBitwidth() + "> " + param.getName())
                    .collect(Collectors.joining(", "));
            declared.append(
                    name.equals("NoAction") ? "" : "@name(\".%s\") action %1$s(%s) {}\n".formatted(name, params));
        }
        for (var table : info.getTablesList()) {
            String keys = table.getMatchFieldsList().stream()
                    .map(field -> "m.bits[%d:0] : %s @name(\"%s\");"
                            .formatted(
                                    field.getBitwidth() - 1,
                                    field.getMatchType().name().toLowerCase(Locale.ROOT),
                                    field.getName()))
                    .collect(Collectors.joining());
            String actions = table.getActionRefsList().stream()
                    .map(action -> names.get(action.getId()) + ";")
                    .collect(Collectors.joining());
            boolean selects = table.getImplementationId() != 0;
            declared.append("@name(\".%s\") table %1$s { key = { %s } actions = { %s } size = %d; %s }\n"
                    .formatted(
                            table.getPreamble().getName(),
                            keys + (selects ? "m.bits : selector;" : ""),
                            actions,
                            table.getSize(),
                            selects
                                    ? "implementation = next_hops;"
                                    : table.getDirectResourceIdsCount() > 0 ? "counters = flow_counter;" : ""));
            applied.append(table.getPreamble().getName()).append(".apply();");
        }
        return """
                #include <v1model.p4>
                struct H {}
                struct M { bit<48> bits; }
                parser P(packet_in p, out H h, inout M m, inout standard_metadata_t s) {
                    state start { transition accept; }
                }
                control C(inout H h, inout M m) { apply {} }
                control I(inout H h, inout M m, inout standard_metadata_t s) {
                    @name(".next_hops") action_selector(HashAlgorithm.crc16, 4096, 16) next_hops;
                    @name(".flow_counter") direct_counter(CounterType.packets_and_bytes) flow_counter;
                    @name(".copy_meter") meter(4, MeterType.packets) copy_meter;
                    %s
                    apply { copy_meter.execute_meter(0, m.bits); %s }
                }
                control E(inout H h, inout M m, inout standard_metadata_t s) { apply {} }
                control D(packet_out p, in H h) { apply {} }
                V1Switch(P(), C(), I(), E(), C(), D()) main;
                """.formatted(declared, applied);
    }
}
