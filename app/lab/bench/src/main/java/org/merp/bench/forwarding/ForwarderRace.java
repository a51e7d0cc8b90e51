package org.merp.bench.forwarding;

import io.grpc.InsecureChannelCredentials;
import io.grpc.InsecureServerCredentials;
import io.grpc.ManagedChannel;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.merp.core.flow.FlowKey;
import org.merp.core.rate.RateAdjustment;
import org.merp.experiment.workload.Flow;
import org.merp.linux.Iproute;
import org.merp.linux.NetworkDevice;
import org.merp.linuxswitch.kernel.LinkQueues;
import org.merp.linuxswitch.kernel.LinuxSwitch;
import org.merp.linuxswitch.kernel.PortSpec;
import org.merp.linuxswitch.server.P4RuntimeServer;
import org.merp.pipeconf.Forwarding;
import org.merp.pipeconf.Pipeconf;
import org.merp.pipeconf.Scheduling;
import org.merp.transport.pipeline.PortProfile;
import org.merp.transport.pipeline.QueueMap;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;
import org.merp.transport.wire.PacketType;
import p4.v1.P4RuntimeGrpc;
import p4.v1.P4RuntimeOuterClass.MasterArbitrationUpdate;
import p4.v1.P4RuntimeOuterClass.SetForwardingPipelineConfigRequest;
import p4.v1.P4RuntimeOuterClass.StreamMessageRequest;
import p4.v1.P4RuntimeOuterClass.StreamMessageResponse;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Uint128;
import p4.v1.P4RuntimeOuterClass.Update;
import p4.v1.P4RuntimeOuterClass.WriteRequest;

/**
 * Builds each forwarder between two veths, and has them take turns. It must run in a network namespace of its own, and
 * prints a line with a name and the packets a second for each turn. Arguments: MILLIS_PER_TURN WITH_BMV2
 */
public final class ForwarderRace {
    static final String MERP = "merp";
    static final String MINIMAL = "minimal";
    static final String BARE = "bare";
    static final String BMV2 = "bmv2";

    private static final int ROUNDS = 7;
    private static final int FLOWS = 8;
    private static final int SOURCE_IP = 0x0a000001;
    private static final int DESTINATION_IP = 0x0a000002;
    private static final long SOURCE_MAC = 0x0200_0000_0001L;
    private static final int UDP_AT = 34;

    /** So fast that no packet waits. */
    private static final LinkQueues QUEUES = new LinkQueues(100_000_000_000L, 1000, 0.5);

    private ForwarderRace() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        List<String> names = new ArrayList<>(List.of(MERP, MINIMAL, BARE));
        if (Boolean.parseBoolean(args[1])) {
            names.add(BMV2);
        }
        plug(names);
        LinuxSwitch kernel = LinuxSwitch.prepare(1, List.of(port(1, "merp-in"), port(2, "merp-out")));
        InetSocketAddress address = P4RuntimeServer.listen(
                        loopback(0), InsecureServerCredentials.create(), List.of(kernel))
                .address();
        kernel.start();
        program(address);
        for (String name : List.of(MINIMAL, BARE)) {
            Iproute.run(
                    "tc",
                    List.of(
                            "qdisc add dev " + name + "-in clsact",
                            "filter add dev " + name + "-in ingress bpf da obj minimal.o sec tc"));
        }
        Iproute.run("tc", QUEUES.commands("minimal-out"));
        if (names.contains(BMV2)) {
            Iproute.run("tc", QUEUES.commands("bmv2-out"));
            // BMv2 reads its ports' state from /sys.
            new ProcessBuilder(
                            "sh",
                            "-c",
                            "mount -t sysfs sysfs /sys && exec simple_switch_grpc --no-p4 --device-id 1 -i"
                                    + " 1@bmv2-in -i 2@bmv2-out"
                                    + " -- --grpc-server-addr 127.0.0.1:9559 --cpu-port 255 --priority-queues 4")
                    .inheritIO()
                    .start();
            program(loopback(9559));
        }
        List<FramePump> pumps = names.stream()
                .map(name -> new FramePump(device(name + "-from"), device(name + "-to"), frames()))
                .toList();
        for (int round = 0; round < ROUNDS; round++) {
            for (int i = 0; i < names.size(); i++) {
                double speed = pumps.get(i).packetsPerSecond(Duration.ofMillis(Long.parseLong(args[0])));
                boolean rewrites = names.get(i).equals(MERP) || names.get(i).equals(BMV2);
                if (HeaderCodec.decode(pumps.get(i).lastArrival().position(UDP_AT + 8))
                                .orElseThrow()
                                .hops
                        != (rewrites ? 1 : 0)) {
                    throw new IOException(names.get(i) + " did not do its work");
                }
                System.out.println(names.get(i) + " " + speed);
            }
        }
        System.exit(0);
    }

    /** Frames go from NAME-from to NAME-in, and from NAME-out to NAME-to. The output's index follows the input's. */
    private static void plug(List<String> names) throws IOException {
        List<String> lines = new ArrayList<>(List.of("link set lo up"));
        for (String name : names) {
            int index = 100 + 10 * names.indexOf(name);
            lines.add("link add " + name + "-in index " + index + " type veth peer name " + name + "-from index "
                    + (index + 2));
            lines.add("link add " + name + "-out index " + (index + 1) + " type veth peer name " + name + "-to index "
                    + (index + 3));
            for (String end : List.of("-in", "-out", "-from", "-to")) {
                lines.add("link set " + name + end + " addrgenmode none");
                lines.add("link set " + name + end + " up");
            }
        }
        Iproute.run("ip", lines);
    }

    /** The most work that a packet can need: it is at its first switch, and has a rule and a hashed route. */
    private static void program(InetSocketAddress address) {
        ManagedChannel channel = NettyChannelBuilder.forAddress(address, InsecureChannelCredentials.create())
                .build();
        Uint128 election = Uint128.newBuilder().setLow(1).build();
        CompletableFuture<StreamMessageResponse> verdict = new CompletableFuture<>();
        P4RuntimeGrpc.newStub(channel)
                .withWaitForReady()
                .streamChannel(new StreamObserver<>() {
                    @Override
                    public void onNext(StreamMessageResponse response) {
                        verdict.complete(response);
                    }

                    @Override
                    public void onError(Throwable cause) {
                        verdict.completeExceptionally(cause);
                    }

                    @Override
                    public void onCompleted() {}
                })
                .onNext(StreamMessageRequest.newBuilder()
                        .setArbitration(MasterArbitrationUpdate.newBuilder()
                                .setDeviceId(1)
                                .setElectionId(election))
                        .build());
        verdict.orTimeout(1, TimeUnit.MINUTES).join();
        P4RuntimeGrpc.P4RuntimeBlockingStub stub = P4RuntimeGrpc.newBlockingStub(channel);
        stub.setForwardingPipelineConfig(SetForwardingPipelineConfigRequest.newBuilder()
                .setDeviceId(1)
                .setElectionId(election)
                .setAction(SetForwardingPipelineConfigRequest.Action.VERIFY_AND_COMMIT)
                .setConfig(Pipeconf.config())
                .build());
        List<TableEntry> rows = new ArrayList<>(Scheduling.queues(QueueMap.DEFAULT));
        rows.add(Forwarding.host(SOURCE_IP, SOURCE_MAC, 1));
        rows.add(Forwarding.route(DESTINATION_IP, List.of(2, 2), 1));
        rows.add(Scheduling.profile(
                2, new PortProfile(1_000_000_000, 100_000, Pipeconf.TICK_NANOS, RateAdjustment.DEFAULT)));
        IntStream.range(0, FLOWS)
                .forEach(flow -> rows.add(
                        Scheduling.rates(new FlowKey(SOURCE_IP, DESTINATION_IP, flow, 7000), 5_000_000, 7_000_000)));
        WriteRequest.Builder write = WriteRequest.newBuilder().setDeviceId(1).setElectionId(election);
        rows.forEach(row -> write.addUpdatesBuilder()
                .setType(Update.Type.INSERT)
                .getEntityBuilder()
                .setTableEntry(row));
        stub.write(write.build());
    }

    /** A full DATA packet of each flow. No receiver reads them, so their checksums need not be right. */
    private static List<byte[]> frames() {
        return IntStream.range(0, FLOWS)
                .mapToObj(flow -> {
                    Header header = new Header();
                    header.type = PacketType.DATA;
                    header.flags = Header.CLAIM;
                    header.urgency = flow;
                    header.segmentBytes = Flow.PACKET_BYTES - HeaderCodec.WIRE_BYTES;
                    header.sizeBytes = 1_000_000;
                    ByteBuffer frame = ByteBuffer.allocate(14 + Flow.PACKET_BYTES)
                            .putLong(4, SOURCE_MAC)
                            .putShort(0, (short) 0x0200);
                    frame.position(12)
                            .putShort((short) 0x0800)
                            .putInt(0x4500_0000 | header.dscp() << 18 | Flow.PACKET_BYTES)
                            .putInt(0);
                    frame.putInt(0x4011_0001).putInt(SOURCE_IP).putInt(DESTINATION_IP);
                    frame.putShort((short) flow)
                            .putShort((short) 7000)
                            .putShort((short) (Flow.PACKET_BYTES - 20))
                            .putShort((short) 1);
                    HeaderCodec.encode(header, frame);
                    return frame.array();
                })
                .toList();
    }

    private static PortSpec port(int number, String name) {
        return new PortSpec(number, device(name), QUEUES);
    }

    private static NetworkDevice device(String name) {
        return NetworkDevice.named(name).orElseThrow();
    }

    private static InetSocketAddress loopback(int port) {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    }
}
