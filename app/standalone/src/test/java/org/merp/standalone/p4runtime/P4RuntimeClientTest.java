package org.merp.standalone.p4runtime;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.rpc.Code;
import io.grpc.InsecureChannelCredentials;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.merp.control.device.Switch;
import org.merp.control.device.SwitchEvents;
import org.merp.control.device.SwitchPort;
import org.merp.control.packet.ReportFrames;
import org.merp.core.flow.FlowKey;
import org.merp.core.rate.RateAdjustment;
import org.merp.dataplane.entry.HostEntry;
import org.merp.dataplane.entry.PathEntry;
import org.merp.dataplane.entry.RateEntry;
import org.merp.dataplane.entry.RouteEntry;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.dataplane.entry.TrunkEntry;
import org.merp.dataplane.p4.FastPathTuning;
import org.merp.dataplane.p4.P4Program;
import org.merp.dataplane.p4.V1Pipeline;
import org.merp.inspect.answer.Problem;
import org.merp.pipeconf.ByteStrings;
import org.merp.pipeconf.Forwarding;
import org.merp.pipeconf.P4Names;
import org.merp.pipeconf.PacketIo;
import org.merp.pipeconf.Reason;
import org.merp.pipeconf.Scheduling;
import org.merp.pipeconf.Symbol;
import org.merp.transport.pipeline.PortProfile;
import org.merp.transport.pipeline.QueueMap;
import p4.v1.P4RuntimeOuterClass.ForwardingPipelineConfig;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.PacketMetadata;
import p4.v1.P4RuntimeOuterClass.Update;

@Timeout(30)
class P4RuntimeClientTest implements SwitchEvents {
    private static final FastPathTuning TUNING = new FastPathTuning(RateAdjustment.DEFAULT, true, Long.MAX_VALUE, 0, 0);
    private static final FlowKey FLOW = new FlowKey(0xc0a80001, 0xc0a80002, 65_000, 80);
    private static final List<SwitchEntry> ENTRIES = List.of(
            new HostEntry(0xc0a80001, 0xfe00_0000_0001L, 1),
            new TrunkEntry(2),
            new RouteEntry(0xc0a80001, List.of(1)),
            new RouteEntry(0xc0a80002, List.of(0, 2, 254)),
            new PathEntry(FLOW, 2),
            new RateEntry(FLOW, 4_000_000_000_000L, 0, OptionalInt.of(7)));

    private final BlockingQueue<Switch> connections = new LinkedBlockingQueue<>();
    private final BlockingQueue<Switch> losses = new LinkedBlockingQueue<>();
    private final BlockingQueue<String> packets = new LinkedBlockingQueue<>();
    private final BlockingQueue<Problem> problems = new LinkedBlockingQueue<>();
    private final BlockingQueue<Map<Integer, Long>> counts = new LinkedBlockingQueue<>();
    private final List<String> refusals = new CopyOnWriteArrayList<>();
    private volatile List<SwitchEntry> installed;
    private FakeP4Switch fake;
    private P4RuntimeClient client;
    private Switch device;

    @BeforeEach
    void connect() throws IOException, InterruptedException {
        fake = new FakeP4Switch(V1Pipeline.INSTANCE.info());
        startClient(QueueMap.DEFAULT);
    }

    @AfterEach
    void close() {
        client.close();
        fake.close();
    }

    @Test
    void emptySwitchGetsThePipelineAndAProfileForEachPortsOwnRate() {
        assertThat(fake.pipelinePushes).hasValue(1);
        assertThat(profiles(P4Names.SET_PROFILE_FIRST_KBPS)).containsExactlyInAnyOrder(999_000L, 9_990_000L);
        assertThat(profiles(P4Names.SET_PROFILE_FIRST_HOLD_TICKS)).containsOnly(100L);
        assertThat(fake.entities.held).containsValue(PacketIo.copySession());
        assertThat(refusals).isEmpty();
    }

    @Test
    void newTuningRewritesTheProfilesAndTheThreshold() {
        device.tune(new FastPathTuning(new RateAdjustment(0.9, 0.5), true, Long.MAX_VALUE, 70_000, 20_000));
        device.confirm().join();

        assertThat(profiles(P4Names.SET_PROFILE_THETA_KBPS)).containsExactlyInAnyOrder(500_000L, 5_000_000L);
        assertThat(fake.rows(P4Names.TABLE_REPORT_THRESHOLD)).containsExactly(PacketIo.reportThreshold(70_000, 20_000));
    }

    @Test
    void uplinkRateAndLabelsReachTheSwitch() {
        FastPathTuning tuning = new FastPathTuning(RateAdjustment.DEFAULT, true, 1_000_000_000, 0, 0);
        device.tune(tuning.withPortRates(Map.of(2, 4_000_000_000L)));
        device.confirm().join();

        assertThat(profiles(P4Names.SET_PROFILE_FIRST_KBPS)).containsExactlyInAnyOrder(999_000L, 3_996_000L);
        assertThat(profiles(P4Names.SET_PROFILE_LANE_MASK)).containsExactlyInAnyOrder(0L, 3L);
        assertThat(fake.rows(P4Names.TABLE_PATH_LABELS)).containsExactly(Forwarding.labels(true));
    }

    @Test
    void nextControllerReadsEveryEntryBackAndRewritesNoRow() throws InterruptedException {
        ENTRIES.forEach(device::insert);
        device.confirm().join();
        client.close();
        fake.updates.clear();

        startClient(QueueMap.DEFAULT);
        ENTRIES.forEach(device::modify);
        device.confirm().join();

        assertThat(installed).containsExactlyInAnyOrderElementsOf(ENTRIES);
        assertThat(fake.pipelinePushes).hasValue(1);
        assertThat(fake.updates)
                .noneMatch(update -> update.getEntity().getTableEntry().getMatchCount() > 0);
        assertThat(refusals).isEmpty();
    }

    @Test
    void nextControllerReplacesTheQueueMapAndDeletesStrayRows() throws InterruptedException {
        client.close();
        fake.hold(Scheduling.profile(9, new PortProfile(1000, 1, 1, RateAdjustment.DEFAULT)));

        startClient(QueueMap.PAPER);

        assertThat(fake.rows(P4Names.TABLE_QUEUES))
                .containsExactlyInAnyOrderElementsOf(Scheduling.queues(QueueMap.PAPER));
        assertThat(fake.rows(P4Names.TABLE_PORT_PROFILES)).hasSize(2);
    }

    @Test
    void refusedEntrySparesItsBatchAndIsInsertedWhenRenewed() {
        fake.isFullFor = entity -> entity.getTableEntry().getTableId() == P4Names.TABLE_FLOW_PATHS.id();
        ENTRIES.forEach(device::insert);
        device.confirm().join();
        assertThat(refusals).singleElement().asString().contains("flow_paths", "RESOURCE_EXHAUSTED");
        assertThat(fake.rows(P4Names.TABLE_FLOW_RATES)).hasSize(1);

        fake.isFullFor = entity -> false;
        fake.updates.clear();
        ENTRIES.forEach(device::modify);
        device.confirm().join();

        assertThat(fake.updates).extracting(Update::getType).containsExactly(Update.Type.INSERT);
        assertThat(fake.rows(P4Names.TABLE_FLOW_PATHS)).hasSize(1);
    }

    @Test
    void refusedDeletionAndRefusedRouteAreTriedAgainUnasked() throws InterruptedException {
        device.insert(new PathEntry(FLOW, 2));
        device.confirm().join();
        fake.isBusy = true;
        device.delete(new PathEntry(FLOW, 2));
        device.insert(new TrunkEntry(1));
        device.insert(new TrunkEntry(2));
        device.confirm().join();
        assertThat(refusals).hasSize(3);
        device.delete(new TrunkEntry(2));
        device.confirm().join();

        fake.isBusy = false;
        while (!fake.rows(P4Names.TABLE_FLOW_PATHS).isEmpty()) {
            Thread.sleep(20);
        }
        device.confirm().join();

        assertThat(fake.rows(P4Names.TABLE_TRUNKS)).hasSize(1);
    }

    @Test
    void lastWriteOfEachKeyStandsInALongBatch() {
        IntStream.range(0, 500).forEach(flow -> device.insert(new PathEntry(ReportFrames.key(1, 2, flow), 1)));
        IntStream.range(0, 500).forEach(flow -> device.modify(new PathEntry(ReportFrames.key(1, 2, flow), 2)));
        device.flush();
        IntStream.range(0, 200).forEach(flow -> device.delete(new PathEntry(ReportFrames.key(1, 2, flow), 2)));
        device.confirm().join();

        assertThat(fake.rows(P4Names.TABLE_FLOW_PATHS))
                .hasSize(300)
                .allMatch(
                        row -> ByteStrings.param(row, P4Names.FOLLOW_PATH_PORT).intValue() == 2);
        assertThat(refusals).isEmpty();
    }

    @Test
    void restartedSwitchIsFoundEmptyAndGetsThePipelineAgain() throws InterruptedException {
        ENTRIES.forEach(device::insert);
        device.confirm().join();

        fake.config = null;
        fake.dropConnection();

        assertThat(losses.take()).isSameAs(device);
        assertThat(device.confirm()).isDone();
        assertThat(connections.take().id()).isEqualTo(device.id());
        assertThat(installed).isEmpty();
        assertThat(fake.pipelinePushes).hasValue(2);
    }

    @Test
    void anotherProgramIsNoticedAndReplaced() throws InterruptedException {
        fake.config = ForwardingPipelineConfig.getDefaultInstance();

        connections.take();

        assertThat(fake.pipelinePushes).hasValue(2);
    }

    @Test
    void outbidControllerWaitsAndTakesOverWhenItsRivalHasGone() throws InterruptedException {
        fake.verdicts.clear();
        fake.rivalArrives(20);
        assertThat(losses.take()).isSameAs(device);
        assertThat(List.of(fake.verdicts.take(), fake.verdicts.take())).containsOnly(Code.ALREADY_EXISTS);
        assertThat(connections).isEmpty();

        fake.rivalLeaves();
        device = connections.take();
        device.insert(new TrunkEntry(1));
        device.confirm().join();

        assertThat(fake.rows(P4Names.TABLE_TRUNKS)).hasSize(1);
        assertThat(fake.highestId()).isEqualTo(20);
    }

    @Test
    void smallElectionIdStillWinsAfterManyControllersAndConnections() throws InterruptedException {
        for (int round = 0; round < 3; round++) {
            fake.dropConnection();
            connections.take();
        }
        assertThat(fake.highestId()).isOne();
        for (int round = 0; round < 3; round++) {
            client.close();
            startClient(QueueMap.DEFAULT);
        }
        client.close();

        // A stream that has been closed may linger for a moment, and is then outbid by one.
        assertThat(fake.rivalArrives(5)).isTrue();
    }

    @Test
    void newerControllerOutbidsByOneAndTheOlderWaitsForIt() throws InterruptedException {
        try (P4RuntimeClient older = client) {
            Switch outbid = device;
            startClient(QueueMap.DEFAULT);
            assertThat(losses.take()).isSameAs(outbid);
            assertThat(problems.take().text).contains("another controller is primary");
            fake.verdicts.clear();
            assertThat(List.of(fake.verdicts.take(), fake.verdicts.take())).containsOnly(Code.ALREADY_EXISTS);
            assertThat(connections).isEmpty();

            client.close();
            connections.take();
            assertThat(fake.highestId()).isEqualTo(2);
            client = older;
        }
    }

    @Test
    void wrongDeviceIdIsNamed() throws InterruptedException {
        client.close();
        P4Target target = new P4Target("s1", fake.address(), 7, List.of());
        client = P4RuntimeClient.connect(
                List.of(target), InsecureChannelCredentials.create(), P4Program.v1model(), 1, QueueMap.PAPER, this);

        Problem problem = problems.take();

        assertThat(problem.kind).isEqualTo("device-id");
        assertThat(problem.text).contains("--device-id is not 7");
    }

    @Test
    void echoTellsOfAMissingQueueAndOneQueueKeepsEveryDscp() {
        assertThat(device.echo(true).join()).isTrue();
        fake.hasQueues = false;
        fake.hasCounters = false;
        assertThat(device.echo(true).join()).isFalse();
        assertThat(device.echo(false).join()).isTrue();

        device.tune(TUNING.withOneQueue());
        device.confirm().join();

        assertThat(fake.rows(P4Names.TABLE_QUEUES))
                .containsExactlyInAnyOrderElementsOf(Scheduling.dscpsOnly(QueueMap.DEFAULT));
        assertThat(packets).isEmpty();
        assertThat(losses).as("for want of counters").isEmpty();
    }

    @Test
    void portsAreCounted() throws InterruptedException {
        assertThat(counts.take()).isEqualTo(Map.of(1, 1000L, 2, 2000L));
    }

    @Test
    void packetsPassBothWaysAndCopiesAreToldFromTheRest() throws InterruptedException {
        device.emit(2, new byte[] {7});
        assertThat(fake.sent.take()).isEqualTo(PacketIo.out(2, ByteString.copyFrom(new byte[] {7})));

        for (Reason reason : List.of(Reason.PROBE, Reason.REPORT, Reason.STRANGER, Reason.UNROUTED)) {
            fake.punt(PacketIn.newBuilder()
                    .setPayload(ByteString.copyFrom(new byte[] {9}))
                    .addMetadata(metadata(P4Names.PACKET_IN_INGRESS_PORT, 200))
                    .addMetadata(metadata(P4Names.PACKET_IN_REASON, reason.code()))
                    .build());
            boolean copy = reason != Reason.PROBE && reason != Reason.UNROUTED;
            assertThat(packets.take()).isEqualTo("200 9 " + copy);
        }
    }

    @Test
    void newsOfAPortChangesThatPort() throws InterruptedException {
        for (Reason reason : List.of(Reason.PORT_DOWN, Reason.PORT_UP)) {
            fake.punt(PacketIn.newBuilder()
                    .addMetadata(metadata(P4Names.PACKET_IN_INGRESS_PORT, 1))
                    .addMetadata(metadata(P4Names.PACKET_IN_REASON, reason.code()))
                    .build());
            assertThat(packets.take()).isEqualTo("port 1 " + (reason == Reason.PORT_UP));
        }
    }

    @Override
    public void connected(Switch source, List<SwitchPort> ports, List<SwitchEntry> entries) {
        installed = entries;
        connections.add(source);
    }

    @Override
    public void portChanged(Switch source, SwitchPort port) {
        packets.add("port " + port.number() + " " + port.up());
    }

    @Override
    public void received(Switch source, int port, byte[] frame, boolean forwarded) {
        packets.add(port + " " + frame[0] + " " + forwarded);
    }

    @Override
    public void counted(Switch source, Map<Integer, Long> sentBytesByPort) {
        counts.add(sentBytesByPort);
    }

    @Override
    public void unreachable(Problem problem) {
        problems.add(problem);
    }

    @Override
    public void refused(Switch source, String reason) {
        refusals.add(reason);
    }

    @Override
    public void disconnected(Switch source) {
        losses.add(source);
    }

    private void startClient(QueueMap queues) throws InterruptedException {
        List<SwitchPort> ports =
                List.of(new SwitchPort(1, true, 1_000_000_000), new SwitchPort(2, true, 10_000_000_000L));
        client = P4RuntimeClient.connect(
                List.of(new P4Target("s1", fake.address(), 1, ports)),
                InsecureChannelCredentials.create(),
                P4Program.v1model(),
                200_000,
                queues,
                this);
        device = connections.take();
        device.tune(TUNING);
        device.confirm().join();
    }

    private List<Long> profiles(Symbol param) {
        return fake.rows(P4Names.TABLE_PORT_PROFILES).stream()
                .map(row -> ByteStrings.param(row, param).longValue())
                .toList();
    }

    private static PacketMetadata metadata(Symbol field, int value) {
        return PacketMetadata.newBuilder()
                .setMetadataId(field.id())
                .setValue(ByteString.copyFrom(new byte[] {(byte) value}))
                .build();
    }
}
