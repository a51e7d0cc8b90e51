package org.merp.control.loop;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.merp.control.device.Switch;
import org.merp.control.device.SwitchEvents;
import org.merp.control.device.SwitchPort;
import org.merp.control.packet.FrameCodec;
import org.merp.control.packet.LldpProbes;
import org.merp.control.packet.ParsedFrame;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.core.network.ShardMap;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.dataplane.p4.FastPathTuning;
import org.merp.inspect.InspectedState;
import org.merp.inspect.answer.Problem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The controller's logic, for any kind of switch. It has no thread or I/O of its own: adapters queue events from any
 * thread, and one thread calls {@link #step}. The other public methods are for tasks that {@link #submit} runs.
 */
public final class ControlPlane implements SwitchEvents {
    private static final Logger LOG = LoggerFactory.getLogger(ControlPlane.class);
    private static final long TICK_NANOS = 50_000_000;
    private static final long ERRORS_LOGGED = 100;

    private final LongSupplier clock;
    private final Runnable wake;
    private final Consumer<TopologyCounts> onCounts;
    private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();
    private final ControlCounters counters = new ControlCounters();
    private final PacketInQueue packetIns;
    private final LldpProbes probes = new LldpProbes();
    private final SwitchDiscovery discovery;

    private final TopologySource topology;

    private final HostTracker hosts;
    private final RuleInstaller rules;
    private final RouteInstaller routes;
    private final ReportHandler flows;
    private final Diagnosis diagnosis;
    private volatile ShardMap shards;
    private boolean changed;

    /** Whether there are switches of both kinds, for which no one set of rules is right. */
    private boolean mixed;

    private long nowNanos;
    private long tickNanos = Long.MIN_VALUE;
    private long reroutes;
    private long hostRateBps = Long.MAX_VALUE;
    private TopologyCounts announced = new TopologyCounts(0, 0, 0);

    /**
     * @param linkRateBps overrides the rates that ports state
     * @param topologyIsReported whether links and hosts come from {@link #setTopology}, and are not looked for
     * @param clock nanoseconds, from zero or more
     * @param wake called, on any thread, when a step has become due early
     * @param onCounts told when the counts have changed, once every switch has confirmed its routes
     */
    ControlPlane(
            SchedulerSettings settings,
            OptionalLong linkRateBps,
            boolean topologyIsReported,
            LongSupplier clock,
            Runnable wake,
            Consumer<TopologyCounts> onCounts) {
        this.clock = clock;
        packetIns = new PacketInQueue(counters, clock.getAsLong());
        this.wake = wake;
        this.onCounts = onCounts;
        discovery = new SwitchDiscovery(this::networkChanged);
        hosts = new HostTracker(discovery, this::networkChanged);
        topology = topologyIsReported
                ? new ReportedTopology(discovery, hosts)
                : new ProbedTopology(discovery, hosts, probes, this::networkChanged);
        rules = new RuleInstaller(discovery);
        routes = new RouteInstaller(discovery, hosts, linkRateBps);
        flows = new ReportHandler(hosts, rules, counters, settings, clock);
        diagnosis = new Diagnosis(discovery);
        shards = flows.scheduler().shards();
    }

    @Override
    public void connected(Switch source, List<SwitchPort> ports, List<SwitchEntry> installed) {
        submit(() -> {
            ManagedSwitch device = discovery.connect(source, ports, installed, nowNanos);
            device.ports.values().forEach(port -> topology.portChanged(port, nowNanos));
            device.tune(routes.withUplinks(device, tuning()));
            hosts.inherit(device, installed);
            rules.reconcile(device);
            diagnosis.reached(source.name());
        });
    }

    @Override
    public void unreachable(Problem problem) {
        submit(() -> diagnosis.unreachable(problem));
    }

    @Override
    public void portChanged(Switch source, SwitchPort port) {
        submit(() -> discovery
                .device(source)
                .map(device -> discovery.update(device, port, nowNanos))
                .ifPresent(updated -> topology.portChanged(updated, nowNanos)));
    }

    @Override
    public void received(Switch source, int port, byte[] frame, boolean forwarded) {
        counters.count(ControlCounter.PACKETS);
        ParsedFrame packet = FrameCodec.parse(frame, probes);
        if (packet instanceof ParsedFrame.Malformed) {
            counters.count(ControlCounter.MALFORMED_PACKETS);
        } else if (!(packet instanceof ParsedFrame.Foreign)) {
            packetIns.offer(new QueuedPacket(source, port, frame, forwarded, packet, clock.getAsLong()));
            wake.run();
        }
    }

    @Override
    public void counted(Switch source, Map<Integer, Long> sentBytesByPort) {
        long atNanos = clock.getAsLong();
        submit(() ->
                discovery.device(source).ifPresent(device -> flows.counted(device.name, sentBytesByPort, atNanos)));
    }

    @Override
    public void refused(Switch source, String reason) {
        long errors = counters.count(ControlCounter.SWITCH_ERRORS);
        if (errors <= ERRORS_LOGGED || errors % (100 * ERRORS_LOGGED) == 0) {
            submit(() -> discovery
                    .device(source)
                    .ifPresent(device ->
                            LOG.warn("switch {} refused a write: {} (error {})", device.name, reason, errors)));
        }
    }

    @Override
    public void disconnected(Switch source) {
        submit(() -> discovery.device(source).ifPresent(device -> discovery.disconnect(device, nowNanos)));
    }

    /** Replaces the links and the hosts, after the events that have been queued so far. Any thread may call. */
    public void setTopology(TopologySnapshot snapshot) {
        submit(() -> {
            discovery.setTopology(snapshot);
            hosts.setTopology(snapshot);
        });
    }

    /**
     * Makes this controller one shard of several, or changes which others run. Each must be told of every switch and of
     * the whole topology, but drives only its own switches and takes only their reports. Any thread may call.
     */
    public void setCluster(ShardCluster cluster) {
        submit(() -> {
            flows.setCluster(cluster, nowNanos);
            networkChanged();
        });
    }

    /** Takes a message that another shard's {@link ShardCluster.Post} was given. Any thread may call. */
    public void receive(int fromShard, byte[] message) {
        submit(() -> flows.receive(fromShard, message, nowNanos));
    }

    /** The shard that takes a switch's reports, or {@link ShardMap#NOBODY}. Any thread may call. */
    public int shardOf(String switchName) {
        return shards.of(switchName);
    }

    /**
     * Replaces what a platform such as ONOS has found wrong. The loop shows these with its own, and logs one warning
     * for each kind and subject. Any thread may call.
     *
     * @param interfaces the names of the switches' network interfaces
     */
    public void setPlatformProblems(List<Problem> problems, List<String> interfaces) {
        List<Problem> problemsNow = List.copyOf(problems);
        List<String> interfacesNow = List.copyOf(interfaces);
        submit(() -> diagnosis.setPlatformProblems(problemsNow, interfacesNow));
    }

    /**
     * What queries are answered from, until the next step.
     *
     * @param leader the name of this controller
     * @param displayNames for the switches and hosts that have one
     */
    public InspectedState subject(String leader, Map<String, String> displayNames) {
        InspectedState state = new InspectedState();
        state.nowNanos = nowNanos;
        state.leader = leader;
        state.self = leader;
        state.displayNames = node -> displayNames.getOrDefault(node, node);
        state.switches = announced.switches();
        state.links = announced.links();
        state.hosts = announced.hosts();
        for (ControlCounter counter : ControlCounter.values()) {
            state.counters.put(counter.name().toLowerCase(Locale.ROOT), count(counter));
        }
        state.gauges.put("backlog_packets", (long) backlogPackets());
        state.gauges.put("size_threshold_bytes", sizeThresholdBytes());
        diagnosis.describe(state);
        flows.describe(state);
        return state;
    }

    public List<NamedFlow> flows() {
        return flows.list(nowNanos);
    }

    /** The network that flows are scheduled on. */
    public Network network() {
        return flows.network();
    }

    public List<AttachedHost> hosts() {
        return List.copyOf(hosts.all());
    }

    public long count(ControlCounter counter) {
        return counters.get(counter);
    }

    public long sizeThresholdBytes() {
        return packetIns.reports.thresholdBytes();
    }

    public int backlogPackets() {
        return packetIns.size();
    }

    public SchedulerSettings settings() {
        return flows.settings();
    }

    /** Whether there is a fast path is for the switches to say, and stays as it is. */
    public void setSettings(SchedulerSettings settings) {
        flows.setSettings(settings.withFastPath(settings().fastPath()));
    }

    /** Gives every link between two switches this rate, whatever its ports state. */
    void setUplinkRateBps(long rateBps) {
        routes.setUplinkRateBps(rateBps);
        networkChanged();
    }

    /** Runs a task in the next step. Any thread may call. */
    void submit(Runnable task) {
        tasks.add(task);
        wake.run();
    }

    boolean hasEvents() {
        return !tasks.isEmpty() || packetIns.size() > 0;
    }

    /** Handles all that is queued as one batch, with at most one replan, and returns when the next step is due. */
    long step() {
        nowNanos = clock.getAsLong();
        // Packets are taken first, so that the connections they came by are among the tasks.
        List<QueuedPacket> arrivals = packetIns.take(
                nowNanos,
                discovery
                        .connected()
                        .mapToLong(device -> device.connection().lagNanos())
                        .max()
                        .orElse(0),
                flows.smallestKnownBytes());
        for (int left = tasks.size(); left > 0; left--) {
            tasks.remove().run();
        }
        for (QueuedPacket arrival : arrivals) {
            discovery
                    .device(arrival.source)
                    .map(device -> device.ports.get(arrival.port))
                    .ifPresent(port -> handle(arrival, port));
        }
        boolean ticks = nowNanos >= tickNanos;
        if (ticks) {
            tickNanos = nowNanos + TICK_NANOS;
            discovery.forgetAbsent(nowNanos);
            discovery.connected().forEach(device -> device.echoes().tick(nowNanos));
            topology.tick(nowNanos);
            diagnosis.tick(nowNanos);
        }
        if (changed) {
            changed = false;
            reroute();
        }
        flows.replanIfDue(nowNanos);
        if (ticks) {
            rules.renew(nowNanos);
        }
        FastPathTuning tuning = tuning();
        for (ManagedSwitch device : discovery.devices()) {
            device.tune(routes.withUplinks(device, tuning));
            device.flush();
        }
        return Math.min(tickNanos, flows.replanNanos());
    }

    /** A controller that schedules no flow wants no report. */
    private FastPathTuning tuning() {
        boolean deaf = mixed || settings().tableLimit() == 0;
        return new FastPathTuning(
                settings().rates(),
                settings().routing() == SchedulerSettings.Routing.MEMR,
                hostRateBps,
                deaf ? Long.MAX_VALUE : packetIns.reports.thresholdBytes(),
                deaf ? Long.MAX_VALUE : packetIns.reports.finThresholdBytes());
    }

    private void networkChanged() {
        changed = true;
    }

    private void handle(QueuedPacket arrival, DiscoveredPort port) {
        port.device.echoes().heard();
        if (arrival.packet instanceof ParsedFrame.Probe) {
            topology.hear((ParsedFrame.Probe) arrival.packet, port, nowNanos);
            return;
        }
        if (hosts.isReflection(arrival.frame, port, nowNanos)) {
            return;
        }
        ParsedFrame.Traffic traffic = arrival.packet instanceof ParsedFrame.Report
                ? ((ParsedFrame.Report) arrival.packet).traffic()
                : (ParsedFrame.Traffic) arrival.packet;
        boolean firstSwitch = topology.isFromHostAt(traffic, port, nowNanos);
        if (!arrival.forwarded) {
            hosts.deliver(traffic, arrival.frame, port, nowNanos);
        }
        if (firstSwitch && arrival.packet instanceof ParsedFrame.Report) {
            AttachedHost sender = hosts.find(traffic.sourceIp()).orElseThrow();
            diagnosis.reported(sender, FrameCodec.hasWrongUdpChecksum(arrival.frame), nowNanos);
            if (mixed) {
                counters.count(ControlCounter.UNSCHEDULED_REPORTS);
            } else {
                flows.report((ParsedFrame.Report) arrival.packet, sender, arrival.atNanos, nowNanos);
            }
        }
    }

    private void reroute() {
        hosts.prune();
        Network network = routes.network();
        hostRateBps = network.hosts().stream()
                .flatMap(host -> network.linksFrom(host).stream())
                .mapToLong(Link::rateBps)
                .max()
                .orElse(Long.MAX_VALUE);
        boolean recovering = discovery.isRecovering();
        List<ManagedSwitch> connected = discovery.connected().collect(Collectors.toList());
        mixed = discovery.isMixed();
        connected.forEach(device -> routes.reconcile(device, network, recovering));
        reroutes++;
        // Path entries build on the routes, so flows stay unscheduled while the routes are an earlier controller's.
        if (!recovering) {
            flows.setNetwork(
                    network,
                    (connected.isEmpty() || mixed)
                            ? settings().fastPath()
                            : connected.get(0).connection().hasFastPath());
            shards = flows.scheduler().shards();
            connected.forEach(device -> device.setDriven(shards.isOwn(device.name)));
            announce(connected);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Neither a confirmation nor submit can fail.
    private void announce(List<ManagedSwitch> connected) {
        long settled = connected.stream()
                .filter(device -> device.ports.values().stream()
                        .noneMatch(port -> port.up && port.role == DiscoveredPort.Role.UNKNOWN))
                .count();
        long linkEnds = discovery.ports().filter(DiscoveredPort::isLinked).count();
        TopologyCounts counts = new TopologyCounts(
                (int) settled, (int) linkEnds / 2, hosts.all().size());
        long reroute = reroutes;
        CompletableFuture<?>[] confirmations =
                connected.stream().map(device -> device.connection().confirm()).toArray(CompletableFuture<?>[]::new);
        CompletableFuture.allOf(confirmations)
                .thenRun(() -> submit(() -> {
                    if (reroute == reroutes && !counts.equals(announced)) {
                        announced = counts;
                        onCounts.accept(counts);
                    }
                }));
    }
}
