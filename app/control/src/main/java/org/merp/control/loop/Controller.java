package org.merp.control.loop;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.merp.control.device.Port;
import org.merp.control.device.Switch;
import org.merp.control.device.SwitchEvents;
import org.merp.control.device.Tuning;
import org.merp.control.packet.Frames;
import org.merp.control.packet.Packet;
import org.merp.control.packet.Probes;
import org.merp.control.table.Entry;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.view.Subject;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The controller's logic, for any kind of switch. It has no thread or I/O of its own: adapters queue events from any
 * thread, and one thread calls {@link #step}. The other public methods are for tasks that {@link #submit} runs.
 */
public final class Controller implements SwitchEvents {
    private static final Logger LOG = LoggerFactory.getLogger(Controller.class);
    private static final long TICK_NANOS = 50_000_000;
    private static final long ERRORS_LOGGED = 100;
    private static final long SETTLE_NANOS = 500_000_000;
    private static final long CHARTED_SETTLE_NANOS = 6_000_000_000L;

    private final LongSupplier clock;
    private final Runnable wake;
    private final Consumer<Census> onCensus;
    private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();
    private final Tally tally = new Tally();
    private final Backlog backlog;
    private final Probes probes = new Probes();
    private final Discovery discovery;

    /** Empty if a platform finds the links and the hosts. */
    private final Optional<Prober> prober;

    private final Hosts hosts;
    private final FlowRules rules;
    private final Routes routes;
    private final Flows flows;
    private boolean changed;
    private long nowNanos;
    private long tickNanos = Long.MIN_VALUE;
    private long reroutes;
    private long hostRateBps = Long.MAX_VALUE;
    private Census announced = new Census(0, 0, 0);

    /**
     * @param linkRateBps overrides the rates that ports state
     * @param charted whether links and hosts come from {@link #chart}, and are not looked for
     * @param clock nanoseconds, from zero or more
     * @param wake called, on any thread, when a step has become due early
     * @param onCensus told when the counts have changed, once every switch has confirmed its routes
     */
    Controller(
            SchedulerSettings settings,
            OptionalLong linkRateBps,
            boolean charted,
            LongSupplier clock,
            Runnable wake,
            Consumer<Census> onCensus) {
        this.clock = clock;
        backlog = new Backlog(tally, clock.getAsLong());
        this.wake = wake;
        this.onCensus = onCensus;
        discovery = new Discovery(charted ? CHARTED_SETTLE_NANOS : SETTLE_NANOS, this::networkChanged);
        prober = charted ? Optional.empty() : Optional.of(new Prober(discovery, probes, this::networkChanged));
        hosts = new Hosts(discovery, this::networkChanged);
        rules = new FlowRules(discovery);
        routes = new Routes(discovery, hosts, linkRateBps);
        flows = new Flows(hosts, rules, tally, settings, clock);
    }

    @Override
    public void connected(Switch source, List<Port> ports, List<Entry> installed) {
        submit(() -> {
            Device device = discovery.connect(source, ports, installed, nowNanos);
            prober.ifPresent(links -> links.connected(device, nowNanos));
            device.tune(routes.withUplinks(device, tuning()));
            hosts.inherit(device, installed);
            rules.reconcile(device);
        });
    }

    @Override
    public void portChanged(Switch source, Port port) {
        submit(() -> discovery
                .device(source)
                .map(device -> discovery.update(device, port, nowNanos))
                .ifPresent(updated -> prober.ifPresent(links -> links.probe(updated))));
    }

    @Override
    public void received(Switch source, int port, byte[] frame, boolean forwarded) {
        tally.count(Counter.PACKETS);
        Packet packet = Frames.parse(frame, probes);
        if (packet instanceof Packet.Malformed) {
            tally.count(Counter.MALFORMED_PACKETS);
        } else if (!(packet instanceof Packet.Foreign)) {
            backlog.offer(new Arrival(source, port, frame, forwarded, packet, clock.getAsLong()));
            wake.run();
        }
    }

    @Override
    public void refused(Switch source, String reason) {
        long errors = tally.count(Counter.SWITCH_ERRORS);
        if (errors <= ERRORS_LOGGED || errors % (100 * ERRORS_LOGGED) == 0) {
            submit(() -> discovery
                    .device(source)
                    .ifPresent(device ->
                            LOG.warn("switch {} refused a write: {} (error {})", device.name, reason, errors)));
        }
    }

    @Override
    public void disconnected(Switch source) {
        submit(() -> discovery.device(source).ifPresent(discovery::disconnect));
    }

    /** Replaces the links and the hosts, after the events that have been queued so far. Any thread may call. */
    public void chart(Chart chart) {
        submit(() -> {
            discovery.chart(chart);
            hosts.chart(chart);
        });
    }

    /**
     * What queries are answered from, until the next step.
     *
     * @param leader the name of this controller
     * @param displayNames for the switches and hosts that have one
     */
    public Subject subject(String leader, Map<String, String> displayNames) {
        return new Inspection(flows, tally, backlog, announced, nowNanos, leader, displayNames);
    }

    public List<NamedFlow> flows() {
        return flows.list(nowNanos);
    }

    /** The network that flows are scheduled on. */
    public Network network() {
        return flows.network();
    }

    public List<Host> hosts() {
        return List.copyOf(hosts.all());
    }

    public long count(Counter counter) {
        return tally.get(counter);
    }

    public long sizeThresholdBytes() {
        return backlog.reports.thresholdBytes();
    }

    public int backlogPackets() {
        return backlog.size();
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
        return !tasks.isEmpty() || backlog.size() > 0;
    }

    /** Handles all that is queued as one batch, with at most one replan, and returns when the next step is due. */
    long step() {
        nowNanos = clock.getAsLong();
        // Packets are taken first, so that the connections they came by are among the tasks.
        List<Arrival> arrivals = backlog.take(
                nowNanos,
                connected()
                        .mapToLong(device -> device.connection().lagNanos())
                        .max()
                        .orElse(0),
                flows.smallestKnownBytes());
        for (int left = tasks.size(); left > 0; left--) {
            tasks.remove().run();
        }
        for (Arrival arrival : arrivals) {
            discovery
                    .device(arrival.source)
                    .map(device -> device.ports.get(arrival.port))
                    .ifPresent(port -> handle(arrival, port));
        }
        boolean ticks = nowNanos >= tickNanos;
        if (ticks) {
            tickNanos = nowNanos + TICK_NANOS;
            discovery.settle(nowNanos);
            prober.ifPresent(links -> links.tick(nowNanos));
        }
        if (changed) {
            changed = false;
            reroute();
        }
        flows.replanIfDue(nowNanos);
        if (ticks) {
            rules.renew(nowNanos);
        }
        Tuning tuning = tuning();
        for (Device device : discovery.devices()) {
            device.tune(routes.withUplinks(device, tuning));
            device.flush();
        }
        return Math.min(tickNanos, flows.replanNanos());
    }

    /** A controller that schedules no flow wants no report. */
    private Tuning tuning() {
        boolean deaf = settings().tableLimit() == 0;
        return new Tuning(
                settings().rates(),
                settings().routing() == SchedulerSettings.Routing.MEMR,
                hostRateBps,
                deaf ? Long.MAX_VALUE : backlog.reports.thresholdBytes(),
                deaf ? Long.MAX_VALUE : backlog.reports.finThresholdBytes());
    }

    private Stream<Device> connected() {
        return discovery.devices().stream().filter(Device::isConnected);
    }

    private void networkChanged() {
        changed = true;
    }

    private void handle(Arrival arrival, DevicePort port) {
        if (arrival.packet instanceof Packet.Probe) {
            prober.ifPresent(links -> links.hear((Packet.Probe) arrival.packet, port));
            return;
        }
        Packet.Traffic traffic = arrival.packet instanceof Packet.Report
                ? ((Packet.Report) arrival.packet).traffic()
                : (Packet.Traffic) arrival.packet;
        boolean firstSwitch = prober.isPresent() ? hosts.learn(traffic, port) : hosts.knows(traffic, port);
        if (!arrival.forwarded) {
            hosts.deliver(traffic, arrival.frame, port);
        }
        if (firstSwitch && arrival.packet instanceof Packet.Report) {
            flows.report(
                    (Packet.Report) arrival.packet,
                    hosts.find(traffic.sourceIp()).orElseThrow(),
                    arrival.atNanos,
                    nowNanos);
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
        List<Device> connected = connected().collect(Collectors.toList());
        connected.forEach(device -> routes.reconcile(device, network, recovering));
        reroutes++;
        // Path entries build on the routes, so flows stay unscheduled while the routes are an earlier controller's.
        if (!recovering) {
            flows.setNetwork(
                    network,
                    connected.isEmpty()
                            ? settings().fastPath()
                            : connected.stream()
                                    .allMatch(device -> device.connection().hasFastPath()));
            announce(connected);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Neither a confirmation nor submit can fail.
    private void announce(List<Device> connected) {
        long settled = connected.stream()
                .filter(device -> device.ports.values().stream()
                        .noneMatch(port -> port.up && port.role == DevicePort.Role.UNKNOWN))
                .count();
        long linkEnds = discovery.ports().filter(DevicePort::isLinked).count();
        Census census =
                new Census((int) settled, (int) linkEnds / 2, hosts.all().size());
        long reroute = reroutes;
        CompletableFuture<?>[] confirmations =
                connected.stream().map(device -> device.connection().confirm()).toArray(CompletableFuture<?>[]::new);
        CompletableFuture.allOf(confirmations)
                .thenRun(() -> submit(() -> {
                    if (reroute == reroutes && !census.equals(announced)) {
                        announced = census;
                        onCensus.accept(census);
                    }
                }));
    }
}
