package org.merp.onos.link;

import com.google.common.collect.Streams;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.merp.control.loop.LinkLiveness;
import org.merp.control.packet.LldpProbes;
import org.merp.control.packet.ParsedFrame;
import org.merp.dataplane.SwitchKind;
import org.merp.onos.platform.AppDevices;
import org.merp.onos.platform.OnosServices;
import org.merp.onos.platform.Subscriptions;
import org.merp.onos.platform.WorkerThread;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;
import org.onosproject.net.Link;
import org.onosproject.net.LinkKey;
import org.onosproject.net.PortNumber;
import org.onosproject.net.device.DeviceEvent;
import org.onosproject.net.link.DefaultLinkDescription;
import org.onosproject.net.link.LinkDescription;
import org.onosproject.net.link.LinkProvider;
import org.onosproject.net.link.LinkProviderService;
import org.onosproject.net.provider.AbstractProvider;
import org.onosproject.net.provider.ProviderId;

/**
 * Provides ONOS with the links between the app's switches. Each node looks after those that end at its own devices.
 *
 * <p>A packet-in is dear in ONOS, and BMv2 reports no port going down. So only one direction of each of its cables is
 * probed often. The other, and OpenFlow's links, are probed seldom, unless the opposite direction has failed.
 */
public final class ProbingLinkProvider extends AbstractProvider implements LinkProvider, AutoCloseable {
    private static final long TICK_MILLIS = 20;
    private static final long OFTEN_NANOS = 500_000_000;
    private static final long SELDOM_NANOS = 4_000_000_000L;
    private static final long SEARCH_NANOS = 1_000_000_000;
    private static final long RETRY_NANOS = 100_000_000;

    /** The first probe, and two that echoes have witnessed. */
    private static final int FAILING_LOSSES = 3;

    private final OnosServices onos;
    private final LldpProbes probes;
    private final SwitchEchoes echoes;
    private final LinkProviderService provided;
    private final Subscriptions subscriptions = new Subscriptions();
    private final WorkerThread worker = new WorkerThread("links");
    private final AtomicBoolean stale = new AtomicBoolean(true);
    private final Map<LinkKey, LinkLiveness> livenessByLink = new ConcurrentHashMap<>();

    /** The probes of links that ONOS does not know yet: the latest at each port, so a flood takes no room. */
    private final Map<ConnectPoint, LinkKey> found = new ConcurrentHashMap<>();

    private volatile Set<DeviceId> devices = Set.of();
    private volatile Map<Long, DeviceId> byNumber = Map.of();
    private Set<LinkKey> urgent = Set.of();
    private List<ConnectPoint> unlinked = List.of();
    private long searchNanos = System.nanoTime();

    public ProbingLinkProvider(OnosServices onos, LldpProbes probes, SwitchEchoes echoes) {
        super(new ProviderId("merp", "org.merp"));
        this.onos = onos;
        this.probes = probes;
        this.echoes = echoes;
        provided = onos.linkProviders.register(this);
        subscriptions.listen(onos.devices, event -> {
            if (event.type() != DeviceEvent.Type.PORT_STATS_UPDATED) {
                stale.set(true);
            }
        });
        subscriptions.listen(onos.links, event -> stale.set(true));
        worker.repeat(TICK_MILLIS, this::tick);
    }

    /** Whether a device is one of the app's, as of a moment ago. It never blocks. */
    public boolean runs(DeviceId device) {
        return devices.contains(device);
    }

    /** A probe came in at a port. It never blocks. */
    public void heard(ParsedFrame.Probe probe, ConnectPoint at) {
        DeviceId from = byNumber.get(probe.switchId());
        if (from == null) {
            return;
        }
        LinkKey link = LinkKey.linkKey(new ConnectPoint(from, PortNumber.portNumber(probe.port())), at);
        LinkLiveness liveness = livenessByLink.get(link);
        if (liveness != null) {
            liveness.heard();
        } else if (!link.src().equals(at)) {
            found.put(at, link);
        }
    }

    /** A switch says that a port has gone down. Probes find its link again once it is back. It never blocks. */
    public void portDown(ConnectPoint port) {
        worker.execute(() -> provided.linksVanished(port));
    }

    @Override
    public void close() {
        subscriptions.close();
        worker.close();
        onos.linkProviders.unregister(this);
    }

    private void tick() {
        long nowNanos = System.nanoTime();
        for (ConnectPoint at : List.copyOf(found.keySet())) {
            provided.linkDetected(describe(found.remove(at)));
        }
        boolean searches = nowNanos - searchNanos >= 0;
        if (stale.getAndSet(false) || searches) {
            survey(nowNanos);
        }
        if (searches) {
            searchNanos = nowNanos + SEARCH_NANOS;
            unlinked.forEach(this::probe);
        }
        livenessByLink.forEach((link, liveness) -> {
            if (liveness.tick(nowNanos, urgent.contains(link) ? OFTEN_NANOS : SELDOM_NANOS, RETRY_NANOS)) {
                livenessByLink.remove(link);
                provided.linkVanished(describe(link));
            }
        });
    }

    private void survey(long nowNanos) {
        Map<DeviceId, SwitchKind> kinds = AppDevices.available(onos);
        devices = kinds.keySet();
        byNumber = kinds.keySet().stream().collect(Collectors.toMap(AppDevices::number, device -> device));
        Set<DeviceId> mine =
                kinds.keySet().stream().filter(onos.mastership::isLocalMaster).collect(Collectors.toSet());
        Set<ConnectPoint> up =
                kinds.keySet().stream().flatMap(this::enabledPorts).collect(Collectors.toSet());
        // A device that is lost has no master to remove its links, and ONOS would keep them even once it is deleted.
        Streams.stream(onos.links.getActiveLinks())
                .filter(link -> link.providerId().equals(id())
                        && !kinds.containsKey(link.dst().deviceId()))
                .forEach(link -> provided.linkVanished(describe(LinkKey.linkKey(link))));
        Set<LinkKey> links = Streams.stream(onos.links.getActiveLinks())
                .map(LinkKey::linkKey)
                .collect(Collectors.toSet());
        Set<LinkKey> watched = new HashSet<>();
        for (LinkKey link : links) {
            if (!mine.contains(link.dst().deviceId())) {
                continue;
            }
            if (up.contains(link.src()) && up.contains(link.dst())) {
                watched.add(link);
                livenessByLink.computeIfAbsent(link, any -> liveness(link, nowNanos));
            } else if (AppDevices.kindOf(onos, link.src().deviceId()).isPresent()) {
                provided.linkVanished(describe(link));
            }
        }
        livenessByLink.keySet().retainAll(watched);
        urgent = watched.stream()
                .filter(link -> !links.contains(LinkKey.linkKey(link.dst(), link.src()))
                        || (!kinds.get(link.dst().deviceId()).reportsPortStatus()
                                && link.src().compareTo(link.dst()) < 0))
                .collect(Collectors.toSet());
        links.forEach(link -> up.remove(link.src()));
        unlinked = up.stream().filter(port -> mine.contains(port.deviceId())).collect(Collectors.toList());
    }

    private Stream<ConnectPoint> enabledPorts(DeviceId device) {
        return onos.devices.getPorts(device).stream()
                .filter(port -> port.isEnabled() && !port.number().isLogical())
                .map(port -> new ConnectPoint(device, port.number()));
    }

    /** Echoes from both switches witness a loss, so a slow ONOS, or a switch without a master, fails no link. */
    private LinkLiveness liveness(LinkKey link, long nowNanos) {
        return new LinkLiveness(
                () -> probe(link.src()),
                () -> echoes.send(link.src().deviceId())
                        .thenComposeAsync(
                                returned -> returned
                                        ? echoes.send(link.dst().deviceId())
                                        : CompletableFuture.completedFuture(false),
                                worker)
                        .exceptionally(unsent -> false),
                FAILING_LOSSES,
                nowNanos);
    }

    private void probe(ConnectPoint from) {
        onos.emit(from.deviceId(), from.port(), probes.frame(AppDevices.number(from.deviceId()), (int)
                from.port().toLong()));
    }

    private static LinkDescription describe(LinkKey link) {
        return new DefaultLinkDescription(link.src(), link.dst(), Link.Type.DIRECT);
    }
}
