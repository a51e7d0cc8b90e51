package org.merp.testbed.agent;

import com.google.common.util.concurrent.Uninterruptibles;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.merp.api.v1.ControllerServiceGrpc;
import org.merp.api.v1.Counters;
import org.merp.api.v1.GetCountersRequest;
import org.merp.api.v1.ListFlowsRequest;
import org.merp.api.v1.ListLinksRequest;
import org.merp.linux.PacketSocket;
import org.merp.testbed.sandbox.SandboxPlan;
import org.merp.testbed.traffic.EmulatedHost;

/** The sandbox's own {@code merp controller}. */
final class EmbeddedControllerHandle implements ControllerHandle {
    private static final String PID_VARIABLE = "MERP_CONTROLLER_PID";
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final Duration IDLE_TIMEOUT = Duration.ofSeconds(10);
    private static final long POLL_NANOS = 200_000_000;
    private static final int ARP = 0x0806;

    /** A request, for IPv4 over Ethernet. */
    private static final byte[] ARP_HEADER = HexFormat.of().parseHex("0001080006040001");

    private final ManagedChannel channel = Grpc.newChannelBuilderForAddress(
                    "127.0.0.1", SandboxPlan.API_PORT, InsecureChannelCredentials.create())
            .build();
    private Map<String, Long> countersAtStart = Map.of();

    /** Whether the sandbox has one. */
    static boolean isPlanned() {
        return System.getenv(PID_VARIABLE) != null;
    }

    /** Empty once it has ended. */
    static Optional<ProcessHandle> process() {
        return ProcessHandle.of(Long.parseLong(System.getenv(PID_VARIABLE)));
    }

    /** Has the hosts announce themselves until the controller knows every link, theirs included. */
    @Override
    public void awaitNetwork(AgentJob job, List<EmulatedHost> stations) throws IOException {
        long giveUpNanos = System.nanoTime() + TIMEOUT.toNanos();
        for (int known = knownLinks(); known != job.directedLinks(); known = knownLinks()) {
            if (process().isEmpty() || System.nanoTime() > giveUpNanos) {
                throw new IOException("the controller found " + known + " of " + job.directedLinks() + " links");
            }
            for (int i = 0; i < stations.size(); i++) {
                announce(job.hosts().get(i), stations.get(i));
            }
            TraceReplay.sleepUntil(System.nanoTime() + POLL_NANOS);
        }
        // The last rules may still be on their way to the switches.
        TraceReplay.sleepUntil(System.nanoTime() + POLL_NANOS);
    }

    @Override
    public void traceBegins() {
        long giveUpNanos = System.nanoTime() + IDLE_TIMEOUT.toNanos();
        while (hasFlows() && System.nanoTime() < giveUpNanos) {
            TraceReplay.sleepUntil(System.nanoTime() + POLL_NANOS / 10);
        }
        countersAtStart = counters();
    }

    @Override
    public Map<String, Long> traceEnded() {
        Map<String, Long> counters = new HashMap<>(counters());
        counters.replaceAll((name, total) -> total - countersAtStart.getOrDefault(name, 0L));
        return counters;
    }

    /** Empty if the controller has ended. */
    private Map<String, Long> counters() {
        try {
            Counters counters = api().getCounters(GetCountersRequest.getDefaultInstance());
            return Map.of(
                    "controller_reports",
                    counters.getReports(),
                    "controller_shed_reports",
                    counters.getShedReports(),
                    "controller_rule_changes",
                    counters.getRuleChanges(),
                    "controller_demoted_flows",
                    counters.getDemotedFlows(),
                    "controller_switch_errors",
                    counters.getSwitchErrors());
        } catch (StatusRuntimeException gone) {
            return Map.of();
        }
    }

    private boolean hasFlows() {
        try {
            return api().listFlows(ListFlowsRequest.getDefaultInstance()).getFlowsCount() > 0;
        } catch (StatusRuntimeException gone) {
            return false;
        }
    }

    private int knownLinks() {
        try {
            return api().listLinks(ListLinksRequest.getDefaultInstance()).getLinksCount();
        } catch (StatusRuntimeException notYetListening) {
            channel.resetConnectBackoff();
            return 0;
        }
    }

    private ControllerServiceGrpc.ControllerServiceBlockingStub api() {
        return ControllerServiceGrpc.newBlockingStub(channel).withDeadlineAfter(10, TimeUnit.SECONDS);
    }

    /** Broadcasts a gratuitous ARP. */
    private static void announce(SandboxPlan.Host host, EmulatedHost station) {
        byte[] ip = station.address().getAddress();
        byte[] mac = HexFormat.ofDelimiter(":").parseHex(host.mac());
        ByteBuffer arp = ByteBuffer.allocate(28)
                .put(ARP_HEADER)
                .put(mac)
                .put(ip)
                .put(new byte[mac.length])
                .put(ip);
        Thread thread = station.threads().newThread(() -> {
            try (PacketSocket socket = new PacketSocket(SandboxPlan.interfaceName(host.name(), 1))) {
                socket.broadcast(ARP, arp.array());
            }
        });
        thread.start();
        Uninterruptibles.joinUninterruptibly(thread);
    }
}
