package org.merp.standalone.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.netty.NettyChannelBuilder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.merp.api.v1.ControllerServiceGrpc;
import org.merp.api.v1.Flow;
import org.merp.api.v1.GetCountersRequest;
import org.merp.api.v1.GetSettingsRequest;
import org.merp.api.v1.ListFlowsRequest;
import org.merp.api.v1.ListFlowsResponse;
import org.merp.api.v1.ListHostsRequest;
import org.merp.api.v1.ListLinksRequest;
import org.merp.api.v1.Rank;
import org.merp.api.v1.Routing;
import org.merp.api.v1.Settings;
import org.merp.api.v1.WatchFlowsRequest;
import org.merp.control.loop.ControlLoop;
import org.merp.control.loop.ControlPlane;
import org.merp.control.loop.FakeSwitch;
import org.merp.control.loop.TopologyCounts;
import org.merp.control.packet.ReportFrames;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.inspect.InspectedState;
import org.merp.transport.wire.PacketType;

@Timeout(60)
class ApiTest {
    private static final FlowKey FLOW = ReportFrames.key(1, 2, 50_000);
    private static final ApiAccess ACCESS = ApiAccess.byToken("0123456789abcdef");

    private final FakeSwitch device = new FakeSwitch(1, "s1");
    private ControlLoop loop;
    private ApiServer server;
    private ManagedChannel channel;
    private ControllerServiceGrpc.ControllerServiceBlockingStub api;

    @BeforeEach
    void start() throws IOException, InterruptedException {
        BlockingQueue<TopologyCounts> counts = new LinkedBlockingQueue<>();
        loop = ControlLoop.start(
                SchedulerSettings.defaults().withIdleNanos(Long.MAX_VALUE), OptionalLong.empty(), counts::add);
        server = ApiServer.listen(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                new LoopQueryTarget(loop, Map.of("10.0.0.1", "h1")),
                ACCESS);
        channel = NettyChannelBuilder.forAddress(server.address(), InsecureChannelCredentials.create())
                .build();
        api = ControllerServiceGrpc.newBlockingStub(channel).withInterceptors(ACCESS.credentials());
        device.connectWithTwoHosts(loop.events());
        counts.take();
    }

    @AfterEach
    void stop() {
        channel.shutdownNow();
        server.close();
        loop.close();
    }

    @Test
    void watchShowsAFlowComeAndGo() {
        Iterator<ListFlowsResponse> lists = api.watchFlows(
                WatchFlowsRequest.newBuilder().setIntervalMillis(10).build());
        assertThat(lists.next().getFlowsList()).isEmpty();

        report(PacketType.SYN, "big.iso");
        Flow flow = next(
                        lists,
                        list -> list.getFlowsCount() == 1 && list.getFlows(0).getPathCount() > 0)
                .getFlows(0);
        assertThat(flow.getName()).isEqualTo("big.iso");
        assertThat(flow.getPathList()).containsExactly("10.0.0.1", "s1", "10.0.0.2");
        assertThat(flow.getRank()).isEqualTo(Rank.RANK_FIRST);
        assertThat(flow.getSizeBytes()).isEqualTo(1_500_000);
        assertThat(api.listLinks(ListLinksRequest.getDefaultInstance()).getLinksList())
                .extracting(link -> link.getFrom() + ">" + link.getTo() + " " + link.getFlows())
                .containsExactly("10.0.0.1>s1 1", "s1>10.0.0.1 0", "10.0.0.2>s1 0", "s1>10.0.0.2 1");

        report(PacketType.FIN, "");
        next(lists, list -> list.getFlowsCount() == 0);
        assertThat(api.getCounters(GetCountersRequest.getDefaultInstance()).getReports())
                .isEqualTo(2);
    }

    @Test
    void listsHosts() {
        assertThat(api.listHosts(ListHostsRequest.getDefaultInstance()).getHostsList())
                .extracting(host ->
                        host.getAddress() + " " + host.getMac() + " " + host.getSwitchName() + ":" + host.getPort())
                .containsExactly("10.0.0.1 00:00:00:00:00:01 s1:1", "10.0.0.2 00:00:00:00:00:02 s1:2");
        assertThat(api.listHosts(ListHostsRequest.getDefaultInstance()).getHostsList())
                .extracting(host -> host.getName())
                .containsExactly("h1", "10.0.0.2");
    }

    @Test
    void updateChangesOnlyWhatItNames() {
        Settings before = api.getSettings(GetSettingsRequest.getDefaultInstance());

        Settings after = api.updateSettings(Settings.newBuilder()
                .setRouting(Routing.ROUTING_ECMP)
                .setTableLimit(0)
                .build());

        assertThat(after)
                .isEqualTo(before.toBuilder()
                        .setRouting(Routing.ROUTING_ECMP)
                        .setTableLimit(0)
                        .build());
        assertThat(loop.call(ControlPlane::settings).routing()).isEqualTo(SchedulerSettings.Routing.ECMP);
    }

    @Test
    void invalidUpdateIsRefusedWhole() {
        Settings before = api.getSettings(GetSettingsRequest.getDefaultInstance());
        List<Settings.Builder> invalid = List.of(
                Settings.newBuilder().setAlpha(0.7),
                Settings.newBuilder().setTheta(Double.NaN),
                Settings.newBuilder().setRoutingValue(9),
                Settings.newBuilder().setPolicyValue(0),
                Settings.newBuilder().setFairness(-1),
                Settings.newBuilder().setControlDelayNanos(-1));

        for (Settings.Builder changes : invalid) {
            assertThatThrownBy(() -> api.updateSettings(changes.setTableLimit(5).build()))
                    .matches(failure -> Status.fromThrowable(failure).getCode() == Status.Code.INVALID_ARGUMENT);
        }

        assertThat(api.getSettings(GetSettingsRequest.getDefaultInstance())).isEqualTo(before);
    }

    @Test
    void callWithoutTheTokenChangesNothing() {
        for (ApiAccess wrong : List.of(ApiAccess.LOOPBACK_ONLY, ApiAccess.byToken("0123456789abcdeF"))) {
            assertThatThrownBy(() -> ControllerServiceGrpc.newBlockingStub(channel)
                            .withInterceptors(wrong.credentials())
                            .updateSettings(
                                    Settings.newBuilder().setTableLimit(5).build()))
                    .matches(failure -> Status.fromThrowable(failure).getCode() == Status.Code.UNAUTHENTICATED);
        }

        assertThat(loop.call(ControlPlane::settings).tableLimit())
                .isEqualTo(SchedulerSettings.defaults().tableLimit());
    }

    @Test
    void deadlineIsListedAndItsOutcomeCounted() {
        FlowReport hopeless =
                new FlowReport(FLOW, 1, "10.0.0.1", "10.0.0.2", 1L << 40, 1L << 40, 0).withDeadlineNanos(1000);
        loop.call(controller -> {
            InspectedState subject = controller.subject("", Map.of());
            subject.scheduler.report(hopeless, subject.nowNanos);
            return subject.scheduler.replan(subject.nowNanos);
        });
        Flow flow = api.listFlows(ListFlowsRequest.getDefaultInstance()).getFlows(0);
        assertThat(flow.getDeadlineNanos()).isEqualTo(1000);
        assertThat(flow.getGivenUp()).isTrue();

        loop.call(controller -> {
            controller.subject("", Map.of()).scheduler.finish(FLOW, 1);
            return null;
        });

        assertThat(api.getCounters(GetCountersRequest.getDefaultInstance()).getDeadlinesMissed())
                .isOne();
    }

    private void report(PacketType type, String name) {
        loop.events()
                .received(device, 1, ReportFrames.frame(FLOW, type, 1000L * ReportFrames.SEGMENT_BYTES, name), true);
    }

    private static ListFlowsResponse next(Iterator<ListFlowsResponse> lists, Predicate<ListFlowsResponse> wanted) {
        return Stream.generate(lists::next).filter(wanted).findFirst().orElseThrow();
    }
}
