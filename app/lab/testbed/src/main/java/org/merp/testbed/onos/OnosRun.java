package org.merp.testbed.onos;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ServerSocketChannel;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.merp.onosclient.InstalledApp;
import org.merp.onosclient.OnosRest;
import org.merp.onosclient.Poller;
import org.merp.testbed.agent.OutsideControllerHandle;
import org.merp.testbed.sandbox.Sandbox;
import org.merp.testbed.sandbox.SandboxJson;
import org.merp.testbed.sandbox.SandboxPlan;
import org.merp.testbed.sandbox.SandboxSockets;

/**
 * Puts one sandbox's network under ONOS, and takes it away again when closed or when the process is told to end. It
 * answers the agent's {@link OutsideControllerHandle}, so the login never enters the sandbox.
 */
public final class OnosRun implements Sandbox.Companion {
    private static final Duration TIMEOUT = Duration.ofMinutes(2);
    private static final Duration IDLE_TIMEOUT = Duration.ofSeconds(10);

    private final OnosRest onos;
    private final SandboxPlan plan;
    private final NetworkConfiguration network;
    private final Map<String, String> properties;
    private final Consumer<String> status;
    private final OnosRegistration registration;
    private final ControlTunnels tunnels;
    private final Thread onSignal = new Thread(this::leaveOnSignal, "leave ONOS");
    private Optional<JsonNode> statsAtStart = Optional.empty();
    private volatile IOException failure;

    /**
     * Checks that ONOS can take the network, and adds nothing yet.
     *
     * @param properties the app's, for this run
     */
    public OnosRun(OnosRest onos, SandboxPlan plan, Map<String, String> properties, Consumer<String> status)
            throws IOException {
        this.onos = onos;
        this.plan = plan;
        this.properties = properties;
        this.status = status;
        network = new NetworkConfiguration(plan);
        registration = new OnosRegistration(onos, network);
        tunnels = new ControlTunnels(onos, plan);
        Runtime.getRuntime().addShutdownHook(onSignal);
    }

    @Override
    public void accompany(Process sandbox) {
        Thread thread = new Thread(() -> serve(sandbox), "ONOS");
        thread.setDaemon(true);
        thread.start();
    }

    /** Throws what made it end the sandbox, if anything did. */
    @Override
    public void close() throws IOException {
        IOException cause = failure;
        try {
            leave();
        } catch (IOException problem) {
            status.accept(leftBehind(problem));
        }
        try {
            Runtime.getRuntime().removeShutdownHook(onSignal);
        } catch (IllegalStateException alreadyRunning) {
            return;
        }
        if (cause != null) {
            throw cause;
        }
    }

    private void leave() throws IOException {
        tunnels.close();
        registration.withdraw();
    }

    private void leaveOnSignal() {
        status.accept("removing the network from ONOS");
        try {
            leave();
        } catch (IOException problem) {
            status.accept(leftBehind(problem));
        }
    }

    private static String leftBehind(IOException problem) {
        return "warning: the testbed's network and settings may still be in ONOS: " + problem.getMessage();
    }

    private void serve(Process sandbox) {
        try {
            SandboxSockets sockets = tunnels.keep(new SandboxSockets(sandbox));
            ServerSocketChannel listener = tunnels.keep(sockets.listen(SandboxPlan.OUTSIDE_CONTROLLER_PORT));
            while (true) {
                Socket agent = tunnels.keep(listener.accept()).socket();
                OutsideControllerHandle.Step step = SandboxJson.MAPPER.readValue(
                        agent.getInputStream().readAllBytes(), OutsideControllerHandle.Step.class);
                agent.getOutputStream().write(SandboxJson.MAPPER.writeValueAsBytes(answer(step, sockets)));
                agent.close();
            }
        } catch (ClosedChannelException over) {
            // The run has ended.
        } catch (IOException problem) {
            if (sandbox.isAlive()) {
                failure = problem;
                sandbox.destroyForcibly();
            }
        }
    }

    private Map<String, Long> answer(OutsideControllerHandle.Step step, SandboxSockets sockets) throws IOException {
        switch (step) {
            case NETWORK_BUILT -> join(sockets);
            case TRACE_BEGINS -> {
                Poller.until(
                        IDLE_TIMEOUT,
                        () -> stats().map(stats -> stats.path("flows").asInt()).orElse(0) == 0);
                statsAtStart = stats();
            }
            case TRACE_ENDED -> {
                return countersSinceStart();
            }
        }
        return Map.of();
    }

    private void join(SandboxSockets sockets) throws IOException {
        status.accept("registering the network with " + onos);
        Map<String, InetSocketAddress> addresses = tunnels.open(sockets);
        // First the configuration, since ONOS picks an OpenFlow switch's driver as it connects.
        registration.add(network.json(addresses), properties);
        tunnels.start();
        String wanted = topologyCounts(
                plan.switches().size(),
                plan.cables().size() - plan.hosts().size(),
                plan.hosts().size());
        if (!Poller.until(TIMEOUT, () -> topologyCounts().equals(wanted))) {
            throw new IOException("after " + TIMEOUT.toSeconds() + " s MERP's app in " + onos + " has "
                    + topologyCounts() + ", not " + wanted + "; " + tunnels.advice());
        }
        registration.checkKept(properties);
    }

    private String topologyCounts() throws IOException {
        return InstalledApp.stats(onos)
                .map(stats -> topologyCounts(
                        stats.path("switches").asInt(),
                        stats.path("links").asInt(),
                        stats.path("hosts").asInt()))
                .orElse("no answer");
    }

    private static String topologyCounts(int switches, int links, int hosts) {
        return switches + " switches, " + links + " links and " + hosts + " hosts";
    }

    /** Each node counts for itself, so there are none if the nodes have changed. */
    private Map<String, Long> countersSinceStart() {
        Map<String, Long> counters = new TreeMap<>();
        Optional<JsonNode> now = stats();
        if (now.isPresent()
                && statsAtStart
                        .map(start ->
                                start.findValuesAsText("node").equals(now.get().findValuesAsText("node")))
                        .orElse(false)) {
            for (String name : InstalledApp.RUN_COUNTERS) {
                String pointer = "/counters/" + name;
                counters.put(
                        "controller_" + name,
                        now.get().at(pointer).asLong()
                                - statsAtStart.get().at(pointer).asLong());
            }
        }
        // A node that has restarted meanwhile counts from 0 again.
        return counters.values().stream().anyMatch(count -> count < 0) ? Map.of() : counters;
    }

    /** A trace goes on without its controller. */
    private Optional<JsonNode> stats() {
        try {
            return InstalledApp.stats(onos);
        } catch (IOException gone) {
            return Optional.empty();
        }
    }
}
