package org.merp.onos.cluster;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.merp.inspect.ClusterInspector;
import org.merp.inspect.InspectedState;
import org.merp.inspect.QueryRefusal;
import org.merp.onos.platform.OnosServices;
import org.merp.onos.platform.Subscriptions;
import org.onosproject.cluster.NodeId;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;
import org.onosproject.store.cluster.messaging.MessageSubject;

/**
 * Takes reports to their switch's shard and other packets to the leader, and asks all shards about a query. No method
 * blocks.
 */
public final class ShardForwarder implements AutoCloseable {
    private static final MessageSubject PACKET = Subscriptions.subject("packet");
    private static final MessageSubject SHARE = Subscriptions.subject("share");
    private static final Duration TIMEOUT = Duration.ofSeconds(5);

    private static final Duration SHARE_TIMEOUT = Duration.ofSeconds(2);

    /** Further packets for that node are dropped. A flow reports again. */
    private static final int MOST_UNSENT = 4096;

    private final OnosServices onos;
    private final ShardElection candidate;
    private final NodeId local;
    private final Subscriptions subscriptions = new Subscriptions();
    private final Map<NodeId, Semaphore> unsentByNode = new ConcurrentHashMap<>();

    public ShardForwarder(OnosServices onos, ShardElection candidate) {
        this.onos = onos;
        this.candidate = candidate;
        subscriptions.receive(onos, PACKET, this::deliver);
        local = onos.cluster.getLocalNode().id();
        subscriptions.answer(onos, SHARE, query -> inspect(state -> ClusterInspector.share(query, state)));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A packet that is lost is not sent again.
    public void pass(ConnectPoint from, byte[] frame, boolean isReport, boolean forwarded) {
        int port = (int) from.port().toLong();
        ShardElection.Seating seating = candidate.seating();
        // One node floods all unrouted packets, since it must know those that come back to it.
        NodeId taker = candidate
                .session()
                .filter(any -> isReport && forwarded)
                .map(session -> session.plane().shardOf(from.deviceId().toString()))
                .filter(shard -> shard >= 0 && shard < seating.seats.size())
                .map(seating.seats::get)
                .orElse(seating.leader.orElse(local));
        Semaphore unsent = unsentByNode.computeIfAbsent(taker, any -> new Semaphore(MOST_UNSENT));
        if (taker.equals(local)) {
            candidate.session().ifPresent(session -> session.received(from.deviceId(), port, frame, forwarded));
        } else if (unsent.tryAcquire()) {
            byte[] device = from.deviceId().toString().getBytes(StandardCharsets.UTF_8);
            ByteBuffer message = ByteBuffer.allocate(2 * Integer.BYTES + 1 + device.length + frame.length);
            message.putInt(device.length)
                    .put(device)
                    .putInt(port)
                    .put((byte) (forwarded ? 1 : 0))
                    .put(frame);
            onos.messages
                    .unicast(message, PACKET, ByteBuffer::array, taker)
                    .whenComplete((sent, failure) -> unsent.release());
        }
    }

    /** Always completes with JSON, within five seconds. */
    public CompletableFuture<String> ask(String query) {
        ShardElection.Seating seating = candidate.seating();
        if (seating.leader.isEmpty() || !seating.live.contains(local)) {
            return CompletableFuture.completedFuture(unavailable("this node has not joined the scheduling yet"));
        }
        Map<String, CompletableFuture<String>> replies = new TreeMap<>();
        for (NodeId node : seating.live) {
            if (!node.equals(local) && ClusterInspector.needsShares(query)) {
                replies.put(node.toString(), share(node, query));
            }
        }
        return CompletableFuture.allOf(replies.values().toArray(CompletableFuture<?>[]::new))
                .thenComposeAsync(all -> {
                    ClusterInspector.Shares shares = new ClusterInspector.Shares();
                    replies.forEach((node, reply) -> shares.add(node, reply.join()));
                    return inspect(state -> {
                        state.leader = seating.leader.get().toString();
                        return ClusterInspector.capture(query, state, shares);
                    });
                })
                .completeOnTimeout(
                        unavailable("the scheduler does not answer"), TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
    }

    @Override
    public void close() {
        subscriptions.close();
    }

    private void deliver(ByteBuffer message) {
        byte[] device = new byte[message.getInt()];
        int port = message.get(device).getInt();
        boolean forwarded = message.get() != 0;
        byte[] frame = new byte[message.remaining()];
        message.get(frame);
        candidate
                .session()
                .ifPresent(session -> session.received(
                        DeviceId.deviceId(new String(device, StandardCharsets.UTF_8)), port, frame, forwarded));
    }

    /** It is empty if none comes in time. */
    private CompletableFuture<String> share(NodeId node, String query) {
        return onos.messages
                .<String, String>sendAndReceive(
                        query,
                        SHARE,
                        text -> text.getBytes(StandardCharsets.UTF_8),
                        bytes -> new String(bytes, StandardCharsets.UTF_8),
                        node,
                        SHARE_TIMEOUT)
                .exceptionally(failure -> "")
                .completeOnTimeout("", SHARE_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
    }

    private CompletableFuture<String> inspect(Function<InspectedState, Supplier<String>> capture) {
        return candidate
                .session()
                .map(session -> session.inspect(capture))
                .orElseGet(() -> CompletableFuture.completedFuture(unavailable("this node is starting")));
    }

    private static String unavailable(String reason) {
        return new QueryRefusal(QueryRefusal.UNAVAILABLE, reason).json();
    }
}
