package org.merp.onos.lab;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.merp.dataplane.SwitchKind;
import org.onlab.packet.IpAddress;
import org.onosproject.cfg.ComponentConfigService;
import org.onosproject.cluster.ClusterService;
import org.onosproject.cluster.ControllerNode;
import org.onosproject.cluster.DefaultControllerNode;
import org.onosproject.cluster.NodeId;
import org.onosproject.common.event.impl.TestEventDispatcher;
import org.onosproject.core.ApplicationId;
import org.onosproject.core.CoreService;
import org.onosproject.core.DefaultApplicationId;
import org.onosproject.core.IdGenerator;
import org.onosproject.mastership.MastershipService;
import org.onosproject.mastership.MastershipTerm;
import org.onosproject.mastership.MastershipTermService;
import org.onosproject.net.AbstractProjectableModel;
import org.onosproject.net.DeviceId;
import org.onosproject.net.MastershipRole;
import org.onosproject.net.config.NetworkConfigRegistry;
import org.onosproject.net.config.NetworkConfigService;
import org.onosproject.net.device.impl.DeviceManager;
import org.onosproject.net.driver.DefaultDriver;
import org.onosproject.net.driver.Driver;
import org.onosproject.net.driver.DriverService;
import org.onosproject.net.driver.impl.DriverRegistryManager;
import org.onosproject.net.flow.impl.FlowRuleManager;
import org.onosproject.net.group.impl.GroupManager;
import org.onosproject.net.host.impl.HostManager;
import org.onosproject.net.link.LinkProvider;
import org.onosproject.net.link.LinkProviderService;
import org.onosproject.net.link.impl.LinkManager;
import org.onosproject.net.meter.Meter;
import org.onosproject.net.meter.MeterStore;
import org.onosproject.net.packet.impl.PacketManager;
import org.onosproject.net.pi.impl.PiPipeconfManager;
import org.onosproject.net.provider.ProviderId;
import org.onosproject.store.trivial.SimpleDeviceStore;
import org.onosproject.store.trivial.SimpleGroupStore;
import org.onosproject.store.trivial.SimpleHostStore;
import org.onosproject.store.trivial.SimpleLinkStore;
import org.onosproject.store.trivial.SimplePacketStore;

/** ONOS's real device, link, host, flow rule, group, packet, driver and pipeconf managers, in process. */
public final class InProcessOnos implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final NodeId LOCAL = new NodeId("managers");

    public final ModelSwitches fabric;
    public final List<ClusterMember> members = new CopyOnWriteArrayList<>();

    final CopyOnWriteArrayList<NodeId> candidates = new CopyOnWriteArrayList<>();
    final PacketManager packets;
    final LinkProviderService links;

    private final ServiceWiring wiring = new ServiceWiring();
    private final ClusterStores.Meters meters = new ClusterStores.Meters();

    /** Starts the app on some nodes, of which the first leads, and waits until it has routed the fabric. */
    public InProcessOnos(SwitchKind kind, int nodes) {
        ClusterStores.Configuration configuration = new ClusterStores.Configuration();
        ModelSwitches.SWITCHES.forEach(name -> configuration.setDriver(ModelSwitches.device(name), kind.driver()));
        wiring.offer(ServiceWiring.partial(NetworkConfigRegistry.class, new Object()));
        wiring.offer(ServiceWiring.partial(NetworkConfigService.class, configuration));
        wiring.offer(ServiceWiring.partial(ComponentConfigService.class, new ClusterStores.Properties()));
        wiring.offer(ServiceWiring.partial(MeterStore.class, meters));
        Stream.of(
                        CoreService.class,
                        ClusterService.class,
                        MastershipService.class,
                        MastershipTermService.class,
                        DriverService.class)
                .forEach(type -> wiring.offer(ServiceWiring.partial(type, new Platform())));
        Stream.of(
                        new TestEventDispatcher(),
                        new SimpleDeviceStore(),
                        new SimpleLinkStore(),
                        hostStore(),
                        new ClusterStores.FlowRules(),
                        new SimpleGroupStore(),
                        new SimplePacketStore())
                .forEach(wiring::offer);
        // The mock switches take their rules through providers, so their devices must not find the real behaviours.
        AbstractProjectableModel.setDriverService(null, ServiceWiring.partial(DriverService.class, new Platform()));
        DeviceManager devices = wiring.start(new DeviceManager());
        links = wiring.start(new LinkManager()).register(ServiceWiring.partial(LinkProvider.class, new Platform()));
        packets = wiring.start(new PacketManager());
        fabric = new ModelSwitches(
                devices,
                wiring.start(new FlowRuleManager()),
                wiring.start(new GroupManager()),
                packets,
                wiring.start(new HostManager()));
        DriverRegistryManager drivers = wiring.start(new DriverRegistryManager());
        drivers.addDriver(Platform.driver("default"));
        wiring.start(new PiPipeconfManager());
        fabric.connect();
        IntStream.rangeClosed(1, nodes).forEach(number -> members.add(new ClusterMember(this, "n" + number, wiring)));
        for (ClusterMember member : members) {
            member.start();
            await("a leader", () -> member.ask("stats").has("leader"));
        }
        awaitLinks(4);
    }

    public static void await(String what, BooleanSupplier condition) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            assertThat(System.nanoTime() - deadline)
                    .withFailMessage("timed out waiting for " + what)
                    .isNegative();
            LockSupport.parkNanos(10_000_000);
        }
    }

    public ClusterMember first() {
        return members.get(0);
    }

    public void awaitLinks(int cables) {
        await(cables + " routed links", () -> {
            JsonNode stats = first().ask("stats");
            return stats.path("switches").asInt() == 4
                    && stats.path("hosts").asInt() == 2
                    && stats.path("links").asInt() == cables;
        });
        await("the routes to reach the switches", fabric::routesBothHosts);
        await("the P4 switches to be given all their queues", fabric::usesEveryQueue);
        await("the P4 switches to be tuned for the hosts' links", fabric::isTunedForHosts);
    }

    public Collection<Meter> meters() {
        return meters.all.values();
    }

    /** A node leaves the cluster, and another takes over its devices. */
    public void lose(ClusterMember member) {
        member.stop();
        members.remove(member);
    }

    @Override
    public void close() {
        members.forEach(ClusterMember::stop);
        fabric.close();
        wiring.close();
    }

    /** As it comes, it walks two million empty buckets to find an address. ONOS's real store has an index. */
    private static SimpleHostStore hostStore() {
        SimpleHostStore store = new SimpleHostStore();
        try {
            ServiceWiring.set(SimpleHostStore.class.getDeclaredField("hosts"), store, new ConcurrentHashMap<>());
        } catch (NoSuchFieldException otherOnos) {
            throw new IllegalStateException(otherOnos);
        }
        return store;
    }

    /** The rest of ONOS, as its managers see it. */
    private static final class Platform {
        private final AtomicLong ids = new AtomicLong();

        static Driver driver(String name) {
            return new DefaultDriver(name, List.of(), name, "", "", Map.of(), Map.of());
        }

        public ProviderId id() {
            return new ProviderId("merp", "org.merp");
        }

        public Driver getDriver(DeviceId device) {
            return driver("default");
        }

        public ApplicationId registerApplication(String name) {
            return new DefaultApplicationId(7, name);
        }

        public IdGenerator getIdGenerator(String topic) {
            return ids::incrementAndGet;
        }

        public ControllerNode getLocalNode() {
            return new DefaultControllerNode(LOCAL, IpAddress.valueOf("127.0.0.1"));
        }

        public NodeId getMasterFor(DeviceId device) {
            return LOCAL;
        }

        public boolean isLocalMaster(DeviceId device) {
            return true;
        }

        public MastershipRole getLocalRole(DeviceId device) {
            return MastershipRole.MASTER;
        }

        public CompletableFuture<MastershipRole> requestRoleFor(DeviceId device) {
            return CompletableFuture.completedFuture(MastershipRole.MASTER);
        }

        public MastershipTerm getMastershipTerm(DeviceId device) {
            return MastershipTerm.of(LOCAL, 1);
        }
    }
}
