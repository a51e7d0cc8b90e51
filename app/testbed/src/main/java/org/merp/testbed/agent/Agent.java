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
import org.merp.experiment.result.RunResult;
import org.merp.testbed.linux.NamespaceThreads;
import org.merp.testbed.sandbox.Json;
import org.merp.testbed.sandbox.Plan;
import org.merp.testbed.traffic.Delivery;
import org.merp.testbed.traffic.MerpTransport;
import org.merp.testbed.traffic.Station;
import org.merp.testbed.traffic.TcpTransport;
import org.merp.testbed.traffic.Transport;

/**
 * The one process that plays every host, inside the sandbox, so that all times come from one clock. It reads a {@link
 * Job} and writes an {@link Outcome}. Given a job as its argument, it only waits until the network can carry traffic.
 */
public final class Agent {
    private Agent() {}

    public static void main(String[] args) {
        Thread.setDefaultUncaughtExceptionHandler((thread, bug) -> {
            System.err.print(Throwables.getStackTraceAsString(bug));
            Runtime.getRuntime().halt(1);
        });
        Controller controller = EmbeddedController.isPlanned() ? new EmbeddedController() : new OutsideController();
        try {
            Job job = args.length > 0
                    ? Json.MAPPER.readValue(args[0], Job.class)
                    : Json.MAPPER.readValue(System.in, Job.class);
            List<Station> stations = stations(job.hosts());
            controller.awaitNetwork(job, stations);
            if (args.length == 0) {
                Json.MAPPER.writeValue(System.out, run(job, stations, controller));
            }
        } catch (IOException problem) {
            System.err.println("merp: " + problem.getMessage());
            System.exit(1);
        }
        System.exit(0);
    }

    private static Outcome run(Job job, List<Station> stations, Controller controller) throws IOException {
        Transport transport = job.merp() == null
                ? new TcpTransport(stations)
                : new MerpTransport(stations, job.merp().settings(job.rateBps()));
        warmUp(job, transport);
        controller.traceBegins();
        long droppedBefore = Ports.droppedPackets();
        Replay replay = new Replay(job.trace(), 0);
        Progress progress = new Progress(job.label(), job.trace().size());
        Backlog backlog = new Backlog();
        SwitchProcesses switches = new SwitchProcesses();
        LinkTap tap = new LinkTap(job.watch(), replay.startNanos());
        Faults faults = Faults.schedule(job.faults(), replay.startNanos());
        replay.run(transport, ended -> {
            progress.show(ended);
            backlog.sample();
            tap.drain();
        });
        double cpuShare = switches.cpuShare();
        int faultsCaused = faults.caused();
        progress.end();
        Map<String, Long> counters = new HashMap<>(controller.traceEnded());
        counters.put("packets_dropped", Ports.droppedPackets() - droppedBefore);
        if (job.merp() != null) {
            counters.put("control_per_mille", tap.controlPerMille());
        }
        List<Delivery> deliveries = replay.deliveries();
        Map<Integer, String> failures = new HashMap<>();
        List<Long> completionNanos = new ArrayList<>();
        for (Delivery delivery : deliveries) {
            delivery.failure().ifPresent(reason -> failures.put(completionNanos.size(), reason));
            completionNanos.add(delivery.completionNanos()
                    .orElse(delivery.isGivenUp() ? RunResult.GIVEN_UP : RunResult.UNFINISHED));
        }
        return new Outcome(
                completionNanos,
                failures,
                tap.crossings(deliveries, stations),
                counters,
                faultsCaused,
                new Outcome.Strain(replay.lateStartNanos(), backlog.share(), cpuShare));
    }

    /** Has the JVMs load and compile their code, and the switches fill their caches. */
    private static void warmUp(Job job, Transport transport) throws IOException {
        System.err.println(job.label() + ": warming up");
        Replay replay = new Replay(job.warmUp(), job.trace().size());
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

    private static List<Station> stations(List<Plan.Host> hosts) throws IOException {
        List<Station> stations = new ArrayList<>();
        for (Plan.Host host : hosts) {
            Path namespace = Path.of(System.getenv("MERP_HOSTS"), host.name());
            stations.add(new Station(host.name(), InetAddress.getByName(host.ip()), new NamespaceThreads(namespace)));
        }
        return stations;
    }
}
