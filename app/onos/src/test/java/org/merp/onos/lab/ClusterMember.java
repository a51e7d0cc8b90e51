package org.merp.onos.lab;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.merp.onos.Merp;
import org.merp.onos.platform.OnosServices;
import org.onlab.packet.IpAddress;
import org.onosproject.app.ApplicationService;
import org.onosproject.cluster.ClusterMetadata;
import org.onosproject.cluster.ClusterMetadataService;
import org.onosproject.cluster.ClusterService;
import org.onosproject.cluster.ControllerNode;
import org.onosproject.cluster.DefaultControllerNode;
import org.onosproject.cluster.Leader;
import org.onosproject.cluster.Leadership;
import org.onosproject.cluster.LeadershipService;
import org.onosproject.cluster.NodeId;
import org.onosproject.core.ApplicationId;
import org.onosproject.mastership.MastershipService;
import org.onosproject.net.DeviceId;
import org.onosproject.net.host.HostProviderRegistry;
import org.onosproject.net.host.HostProviderService;
import org.onosproject.net.link.LinkProviderRegistry;
import org.onosproject.net.link.LinkProviderService;
import org.onosproject.net.packet.OutboundPacket;
import org.onosproject.net.packet.PacketProcessor;
import org.onosproject.net.packet.PacketService;
import org.onosproject.net.provider.Provider;
import org.onosproject.net.provider.ProviderId;
import org.onosproject.store.cluster.messaging.ClusterCommunicationService;
import org.onosproject.store.cluster.messaging.MessageSubject;

/** One node of a mock cluster, with the app on it. The nodes share ONOS's managers, as they would share its stores. */
public final class ClusterMember {
    private final InProcessOnos lab;
    private final NodeId id;
    private final ServiceWiring wiring;
    private final Map<MessageSubject, Function<byte[], CompletableFuture<byte[]>>> handlers = new ConcurrentHashMap<>();
    private final Map<PacketProcessor, PacketProcessor> processors = new HashMap<>();
    private final OnosServices onos;
    private Runnable hook;
    private Merp app;

    ClusterMember(InProcessOnos lab, String name, ServiceWiring shared) {
        this.lab = lab;
        id = new NodeId(name);
        wiring = shared.copy();
        Stream.of(
                        ApplicationService.class,
                        ClusterService.class,
                        ClusterCommunicationService.class,
                        ClusterMetadataService.class,
                        LeadershipService.class,
                        MastershipService.class,
                        PacketService.class,
                        LinkProviderRegistry.class)
                .forEach(type -> wiring.offer(ServiceWiring.partial(type, new Services())));
        wiring.offer(ServiceWiring.partial(HostProviderRegistry.class, new Object() {
            public HostProviderService register(Provider provider) {
                return lab.fabric.hosts;
            }
        }));
        onos = wiring.offer(wiring.inject(new OnosServices()));
    }

    public OnosServices onos() {
        return onos;
    }

    public void start() {
        app = wiring.start(new Merp());
    }

    /** As when ONOS shuts down on this node. */
    public void stop() {
        wiring.close();
    }

    /** As when a user deactivates the app. */
    public void deactivate() {
        hook.run();
        stop();
    }

    public void set(Map<String, String> properties) {
        properties.forEach((name, value) -> onos.properties.setProperty(Merp.class.getName(), name, value));
        ServiceWiring.call(app, "modified");
    }

    public String property(String name) {
        return onos.properties.getProperty(Merp.class.getName(), name).value();
    }

    public JsonNode ask(String query) {
        try {
            return new ObjectMapper().readTree(app.ask(query).join());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** The methods of the services that differ from node to node. */
    private final class Services {
        public void registerDeactivateHook(ApplicationId application, Runnable given) {
            hook = given;
        }

        public ControllerNode getLocalNode() {
            return new DefaultControllerNode(id, IpAddress.valueOf("127.0.0.1"));
        }

        public ClusterMetadata getClusterMetadata() {
            // As from a cluster.json that has no clusterSecret.
            return new ClusterMetadata(ProviderId.NONE, "lab", getLocalNode(), Set.of(), Set.of(), (String) null);
        }

        public Leadership getLeadership(String topic) {
            List<NodeId> candidates = List.copyOf(lab.candidates);
            return new Leadership(topic, candidates.isEmpty() ? null : new Leader(candidates.get(0), 1, 0), candidates);
        }

        public List<NodeId> getCandidates(String topic) {
            return lab.candidates;
        }

        public Leadership runForLeadership(String topic) {
            lab.candidates.addIfAbsent(id);
            return getLeadership(topic);
        }

        public void withdraw(String topic) {
            lab.candidates.remove(id);
        }

        /** The last node is the master of l1 and s2, and the first of the others. */
        public NodeId getMasterFor(DeviceId device) {
            List<ClusterMember> members = lab.members;
            return members.get(device.toString().matches(".*(l1|s2)") ? members.size() - 1 : 0).id;
        }

        public boolean isLocalMaster(DeviceId device) {
            return getMasterFor(device).equals(id);
        }

        public LinkProviderService register(Provider provider) {
            return lab.links;
        }

        public void addProcessor(PacketProcessor processor, int priority) {
            processors.put(processor, context -> {
                if (isLocalMaster(context.inPacket().receivedFrom().deviceId())) {
                    processor.process(context);
                }
            });
            lab.packets.addProcessor(processors.get(processor), priority);
        }

        public void removeProcessor(PacketProcessor processor) {
            lab.packets.removeProcessor(processors.remove(processor));
        }

        public void emit(OutboundPacket packet) {
            lab.packets.emit(packet);
        }

        public <M> void addSubscriber(
                MessageSubject subject, Function<byte[], M> decoder, Consumer<M> handler, Executor executor) {
            handlers.put(
                    subject,
                    bytes -> CompletableFuture.runAsync(() -> handler.accept(decoder.apply(bytes)), executor)
                            .thenApply(done -> null));
        }

        public <M, R> void addSubscriber(
                MessageSubject subject,
                Function<byte[], M> decoder,
                Function<M, CompletableFuture<R>> handler,
                Function<R, byte[]> encoder) {
            handlers.put(subject, bytes -> handler.apply(decoder.apply(bytes)).thenApply(encoder));
        }

        public void removeSubscriber(MessageSubject subject) {
            handlers.remove(subject);
        }

        public <M> void broadcast(M message, MessageSubject subject, Function<M, byte[]> encoder) {
            lab.members.stream()
                    .filter(member -> member != ClusterMember.this)
                    .forEach(member -> unicast(message, subject, encoder, member.id));
        }

        public <M> CompletableFuture<Void> unicast(
                M message, MessageSubject subject, Function<M, byte[]> encoder, NodeId to) {
            return sendAndReceive(message, subject, encoder, bytes -> null, to, Duration.ZERO);
        }

        public <M, R> CompletableFuture<R> sendAndReceive(
                M message,
                MessageSubject subject,
                Function<M, byte[]> encoder,
                Function<byte[], R> decoder,
                NodeId to,
                Duration timeout) {
            return lab.members.stream()
                    .filter(member -> member.id.equals(to))
                    .findAny()
                    .map(member -> member.handlers.get(subject))
                    .map(handler -> handler.apply(encoder.apply(message)).thenApply(decoder))
                    .orElseGet(() -> CompletableFuture.failedFuture(new IOException("no handler")));
        }
    }
}
