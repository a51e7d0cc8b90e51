package org.merp.onos.cluster;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.merp.control.device.SwitchPort;
import org.merp.control.loop.ControlLoop;
import org.merp.control.loop.ControlPlane;
import org.merp.control.loop.ShardCluster;
import org.merp.inspect.InspectedState;
import org.merp.inspect.answer.Problem;
import org.merp.onos.check.DeviceCheck;
import org.merp.onos.link.SwitchEchoes;
import org.merp.onos.platform.DeviceAbilities;
import org.merp.onos.platform.OnosServices;
import org.merp.onos.rule.OnosSwitch;
import org.merp.onos.settings.AppSettings;
import org.onlab.util.Tools;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.device.PortStatistics;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This node's control loop, with a connection for each device. It knows every device's standing rules, so that it can
 * take any over at once, and writes to those of its shard. The next reports bring a new device's flows, and its first
 * audit removes the rules that nobody claims.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The loop's tasks are followed through their effects.
final class ShardSession implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ShardSession.class);
    private static final long CLOSE_SECONDS = 5;

    /** ONOS polls a device as it connects, and would add a second time whatever was written during that poll. */
    private static final long FIRST_POLL_NANOS = 3_000_000_000L;

    private final OnosServices onos;
    private final ApplicationId app;
    private final SwitchEchoes echoes;
    private final String self;
    private final ControlLoop loop;
    private final DeviceCheck check;
    private final ExecutorService writers =
            Executors.newCachedThreadPool(Tools.groupedThreads("onos/merp", "writer-%d"));
    private final Map<DeviceId, OnosSwitch> switches = new ConcurrentHashMap<>();
    private boolean surveyed;
    private Map<DeviceId, List<SwitchPort>> ports = Map.of();
    private volatile Map<String, String> displayNames = Map.of();

    ShardSession(OnosServices onos, ApplicationId app, SwitchEchoes echoes, AppSettings settings) {
        this.onos = onos;
        this.app = app;
        this.echoes = echoes;
        check = new DeviceCheck(onos);
        self = onos.cluster.getLocalNode().id().toString();
        loop = ControlLoop.startWithReportedTopology(
                settings.scheduler(),
                counts -> LOG.info(
                        "routed {} switches, {} links and {} hosts",
                        counts.switches(),
                        counts.links(),
                        counts.hosts()));
        setCluster(new ShardCluster(
                ShardRoster.EMPTY.membership(onos.cluster.getLocalNode().id(), List.of()),
                List.of(),
                (shard, message) -> {}));
    }

    void setCluster(ShardCluster cluster) {
        loop.plane().setCluster(cluster);
    }

    /** For the methods that any thread may call. */
    ControlPlane plane() {
        return loop.plane();
    }

    /** Returns once the loop has done all that it has been told so far. */
    void catchUp() {
        loop.call(controller -> controller);
    }

    /** Tells the loop of the network and the settings as they now are, all in one step. */
    void survey(AppSettings settings) {
        TopologyReader survey = new TopologyReader(onos, settings.linkRateBps());
        List<Consumer<ControlPlane>> news = new ArrayList<>();
        long startNanos = System.nanoTime() + (surveyed ? FIRST_POLL_NANOS : 0);
        surveyed = true;
        switches.forEach((device, known) -> {
            if (!survey.kinds.containsKey(device)
                    || !DeviceAbilities.read(onos, device, survey.kinds.get(device))
                            .equals(known.abilities())) {
                switches.remove(device);
                known.close();
                news.add(controller -> controller.disconnected(known));
            }
        });
        survey.ports.forEach((device, latest) -> {
            boolean isNew = !switches.containsKey(device);
            OnosSwitch connection = switches.computeIfAbsent(
                    device,
                    any -> new OnosSwitch(
                            onos,
                            app,
                            device,
                            DeviceAbilities.read(onos, device, survey.kinds.get(device)),
                            echoes,
                            writers,
                            startNanos,
                            loop.events()));
            news.add(controller -> connection.configure(settings.fastPath(survey.kinds.get(device)), latest));
            if (isNew) {
                news.add(controller -> controller.connected(connection, latest, List.of()));
            } else {
                changed(ports.get(device), latest)
                        .forEach(port -> news.add(controller -> controller.portChanged(connection, port)));
            }
        });
        ports = survey.ports;
        displayNames = survey.displayNames;
        run(controller -> {
            news.forEach(item -> item.accept(controller));
            controller.setTopology(survey.snapshot);
            controller.setSettings(settings.scheduler());
        });
    }

    /** Whether a switch has said more of itself since the last survey, which no event tells. */
    boolean isOutdated() {
        return switches.entrySet().stream().anyMatch(known -> {
            DeviceAbilities abilities = known.getValue().abilities();
            return !DeviceAbilities.read(onos, known.getKey(), abilities.kind).equals(abilities);
        });
    }

    /** Tells the loop what stops scheduling. */
    void check(AppSettings settings) {
        List<Problem> problems = check.problems(
                settings.linkRateBps().isPresent(),
                device -> Optional.ofNullable(switches.get(device))
                        .map(OnosSwitch::shadowingRules)
                        .orElse(List.of()));
        List<String> interfaces = check.interfaces();
        run(controller -> controller.setPlatformProblems(problems, interfaces));
    }

    /** ONOS has new statistics of a device's ports. Any thread may call. */
    void counted(DeviceId device) {
        OnosSwitch source = switches.get(device);
        if (source != null) {
            Map<Integer, Long> sentBytes = new HashMap<>();
            for (PortStatistics port : onos.devices.getPortStatistics(device)) {
                sentBytes.put((int) port.portNumber().toLong(), port.bytesSent());
            }
            loop.events().counted(source, sentBytes);
        }
    }

    void tick() {
        run(controller -> switches.values().forEach(OnosSwitch::tick));
    }

    boolean hasFailed() {
        return loop.hasEnded();
    }

    /** Any thread may call. */
    void audit(DeviceId device) {
        Optional.ofNullable(switches.get(device)).ifPresent(OnosSwitch::audit);
    }

    /** Any thread may call, and it never blocks. */
    void received(DeviceId device, int port, byte[] frame, boolean forwarded) {
        OnosSwitch source = switches.get(device);
        if (source != null) {
            source.countPacket();
            loop.events().received(source, port, frame, forwarded);
        }
    }

    /** Any thread may call. */
    CompletableFuture<String> inspect(Function<InspectedState, Supplier<String>> capture) {
        return loop.inspect(capture, self, displayNames);
    }

    /** Returns when no more is being written. The rules stay, for the node that takes over. */
    @Override
    public void close() {
        loop.close();
        switches.values().forEach(OnosSwitch::close);
        writers.shutdown();
        try {
            writers.awaitTermination(CLOSE_SECONDS, TimeUnit.SECONDS);
            loop.await();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        } catch (IllegalStateException failure) {
            LOG.error("the control loop had failed", failure);
        }
    }

    private void run(Consumer<ControlPlane> task) {
        loop.submit(controller -> {
                    task.accept(controller);
                    return null;
                })
                .exceptionally(failure -> {
                    LOG.error("the control loop refused a change", failure);
                    return null;
                });
    }

    /** A port that is gone is down. */
    private static Collection<SwitchPort> changed(List<SwitchPort> before, List<SwitchPort> after) {
        Map<Integer, SwitchPort> changed = new HashMap<>();
        before.forEach(port -> changed.put(port.number(), new SwitchPort(port.number(), false, port.rateBps())));
        after.forEach(port -> changed.put(port.number(), port));
        changed.values().removeAll(before);
        return changed.values();
    }
}
