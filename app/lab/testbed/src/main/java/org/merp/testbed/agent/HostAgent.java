package org.merp.testbed.agent;

import com.google.common.base.Throwables;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadFactory;
import java.util.function.Function;
import java.util.stream.Stream;
import org.merp.core.scheduler.Scheduler;
import org.merp.experiment.result.RunResult;
import org.merp.linux.NamespaceThreads;
import org.merp.linux.RealTime;
import org.merp.testbed.sandbox.SandboxJson;
import org.merp.testbed.sandbox.SandboxPlan;
import org.merp.testbed.traffic.EmulatedHost;
import org.merp.testbed.traffic.FlowAssignment;
import org.merp.testbed.traffic.FlowDelivery;
import org.merp.testbed.traffic.HttpTransport;
import org.merp.testbed.traffic.MerpTransport;
import org.merp.testbed.traffic.TcpTransport;
import org.merp.testbed.traffic.TraceTransport;
import org.merp.transport.protocol.TransportSettings;

/**
 * The one process that plays every host, inside the sandbox, so that all times come from one clock. It reads a {@link
 * AgentJob} and writes an {@link AgentOutcome}. Given a job as its argument, it only waits until the network can carry
 * traffic.
 */
public final class HostAgent {
    private HostAgent() {}

    public static void main(String[] args) {
        Thread.setDefaultUncaughtExceptionHandler((thread, bug) -> {
            System.err.print(Throwables.getStackTraceAsString(bug));
            Runtime.getRuntime().halt(1);
        });
        ControllerHandle controller =
                EmbeddedControllerHandle.isPlanned() ? new EmbeddedControllerHandle() : new OutsideControllerHandle();
        try {
            AgentJob job = args.length > 0
                    ? SandboxJson.MAPPER.readValue(args[0], AgentJob.class)
                    : SandboxJson.MAPPER.readValue(System.in, AgentJob.class);
            List<EmulatedHost> stations = stations(job);
            controller.awaitNetwork(job, stations);
            if (args.length == 0) {
                SandboxJson.MAPPER.writeValue(System.out, run(job, stations, controller));
            }
        } catch (IOException problem) {
            System.err.println("merp: " + problem.getMessage());
            System.exit(1);
        }
        System.exit(0);
    }

    private static AgentOutcome run(AgentJob job, List<EmulatedHost> stations, ControllerHandle controller)
            throws IOException {
        TraceTransport transport = transport(job, stations);
        warmUp(job, transport);
        controller.traceBegins();
        if (job.merp() != null) {
            // Or the scheduler would take the warm-up's worst ratio, from cold JVMs, for the trace's.
            TraceReplay.sleepUntil(System.nanoTime() + Scheduler.FRESH_START_NANOS);
        }
        long droppedBefore = SwitchInterfaces.droppedPackets();
        TraceReplay replay = new TraceReplay(job.trace(), 0);
        ReplayProgress progress = new ReplayProgress(job.label(), job.trace().size());
        SwitchBacklogSampler backlog = new SwitchBacklogSampler();
        SwitchProcesses switches = new SwitchProcesses();
        LinkTap tap = new LinkTap(job.watch(), replay.startNanos());
        FaultInjector faults = FaultInjector.schedule(job.faults(), replay.startNanos());
        replay.run(transport, prioritised(job, Thread::new), ended -> {
            progress.show(ended);
            if (!switches.exist()) {
                backlog.sample();
            }
            tap.drain();
        });
        double cpuShare = switches.cpuShare();
        int faultsCaused = faults.caused();
        progress.end();
        Map<String, Long> counters = new HashMap<>(controller.traceEnded());
        counters.put("packets_dropped", SwitchInterfaces.droppedPackets() - droppedBefore);
        if (job.merp() != null) {
            counters.put("control_per_mille", tap.controlPerMille());
        }
        List<FlowDelivery> deliveries = replay.deliveries();
        Map<Integer, String> failures = new HashMap<>();
        List<Long> completionNanos = new ArrayList<>();
        for (FlowDelivery delivery : deliveries) {
            delivery.failure().ifPresent(reason -> failures.put(completionNanos.size(), reason));
            completionNanos.add(delivery.completionNanos()
                    .orElse(delivery.isGivenUp() ? RunResult.GIVEN_UP : RunResult.UNFINISHED));
        }
        return new AgentOutcome(
                deliveries.stream().map(FlowDelivery::traceNanos).toList(),
                completionNanos,
                failures,
                tap.crossings(deliveries, stations),
                counters,
                faultsCaused,
                new AgentOutcome.Strain(replay.lateStartNanos(), backlog.share(), cpuShare));
    }

    private static TraceTransport transport(AgentJob job, List<EmulatedHost> stations) throws IOException {
        Optional<Function<EmulatedHost, TransportSettings>> merp = Optional.ofNullable(job.merp())
                .map(set -> host -> set.settings(job.hostRatesBps().get(host.name())));
        if (job.http()) {
            long mostBytes = Stream.concat(job.warmUp().stream(), job.trace().stream())
                    .mapToLong(FlowAssignment::sizeBytes)
                    .max()
                    .orElse(0);
            return new HttpTransport(stations, merp, mostBytes);
        }
        return merp.isPresent() ? new MerpTransport(stations, merp.get()) : new TcpTransport(stations);
    }

    /** Has the JVMs load and compile their code, and the switches fill their caches. */
    private static void warmUp(AgentJob job, TraceTransport transport) throws IOException {
        System.err.println(job.label() + ": warming up");
        TraceReplay replay = new TraceReplay(job.warmUp(), job.trace().size());
        replay.run(transport, ended -> {});
        Optional<String> failure = replay.deliveries().stream()
                .flatMap(delivery -> delivery.failure().stream())
                .findFirst();
        if (failure.isPresent()) {
            throw new IOException("a transfer of the warm-up failed: " + failure.get());
        }
        // Now, so that a collection during the trace has little to copy.
        System.gc();
    }

    private static List<EmulatedHost> stations(AgentJob job) throws IOException {
        List<EmulatedHost> stations = new ArrayList<>();
        for (SandboxPlan.Host host : job.hosts()) {
            Path namespace = Path.of(System.getenv("MERP_HOSTS"), host.name());
            ThreadFactory threads = prioritised(job, new NamespaceThreads(namespace));
            stations.add(new EmulatedHost(host.name(), InetAddress.getByName(host.ip()), threads));
        }
        return stations;
    }

    private static ThreadFactory prioritised(AgentJob job, ThreadFactory threads) {
        return job.realTime() ? RealTime.threads(threads) : threads;
    }
}
