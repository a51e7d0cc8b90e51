package org.merp.onos.cluster;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.merp.inspect.QueryRefusal;
import org.merp.onos.platform.OnosServices;
import org.merp.onos.platform.Subscriptions;
import org.onosproject.cluster.NodeId;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;
import org.onosproject.store.cluster.messaging.MessageSubject;

/** Takes packets and queries to the leader, wherever it is. No method blocks. */
public final class LeaderForwarder implements AutoCloseable {
    private static final MessageSubject PACKET = Subscriptions.subject("packet");
    private static final MessageSubject QUERY = Subscriptions.subject("query");
    private static final Duration TIMEOUT = Duration.ofSeconds(5);

    /** Further packets are dropped. A flow reports again. */
    private static final int MOST_UNSENT = 4096;

    private final OnosServices onos;
    private final LeaderCandidate candidate;
    private final Subscriptions subscriptions = new Subscriptions();
    private final Semaphore unsent = new Semaphore(MOST_UNSENT);

    public LeaderForwarder(OnosServices onos, LeaderCandidate candidate) {
        this.onos = onos;
        this.candidate = candidate;
        subscriptions.receive(onos, PACKET, this::deliver);
        subscriptions.answer(onos, QUERY, this::answer);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A packet that is lost is not sent again.
    public void pass(ConnectPoint from, byte[] frame, boolean forwarded) {
        int port = (int) from.port().toLong();
        candidate.session().ifPresent(session -> session.received(from.deviceId(), port, frame, forwarded));
        Optional<NodeId> leader = candidate.otherLeader();
        if (leader.isPresent() && unsent.tryAcquire()) {
            byte[] device = from.deviceId().toString().getBytes(StandardCharsets.UTF_8);
            ByteBuffer message = ByteBuffer.allocate(2 * Integer.BYTES + 1 + device.length + frame.length);
            message.putInt(device.length)
                    .put(device)
                    .putInt(port)
                    .put((byte) (forwarded ? 1 : 0))
                    .put(frame);
            onos.messages
                    .unicast(message, PACKET, ByteBuffer::array, leader.get())
                    .whenComplete((sent, failure) -> unsent.release());
        }
    }

    /** Always completes with JSON, within five seconds. */
    public CompletableFuture<String> ask(String query) {
        return candidate
                .otherLeader()
                .map(leader -> onos.messages
                        .<String, String>sendAndReceive(
                                query,
                                QUERY,
                                text -> text.getBytes(StandardCharsets.UTF_8),
                                bytes -> new String(bytes, StandardCharsets.UTF_8),
                                leader,
                                TIMEOUT)
                        .exceptionally(failure -> unavailable("the leader, " + leader + ", does not answer")))
                .orElseGet(() -> answer(query))
                .completeOnTimeout(
                        unavailable("the leader does not answer"), TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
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

    private CompletableFuture<String> answer(String query) {
        return candidate
                .session()
                .map(session -> session.ask(query))
                .orElseGet(() -> CompletableFuture.completedFuture(unavailable("no node leads yet")));
    }

    private static String unavailable(String reason) {
        return new QueryRefusal(QueryRefusal.UNAVAILABLE, reason).json();
    }
}
