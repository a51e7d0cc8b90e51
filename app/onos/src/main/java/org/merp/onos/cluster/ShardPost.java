package org.merp.onos.cluster;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.merp.onos.platform.OnosServices;
import org.merp.onos.platform.Subscriptions;
import org.onosproject.cluster.NodeId;
import org.onosproject.store.cluster.messaging.MessageSubject;

/** Carries the control loops' messages between the nodes. No method blocks. */
final class ShardPost implements AutoCloseable {
    private static final MessageSubject SUBJECT = Subscriptions.subject("shard");

    /** Further messages to that node are dropped, since it is dead or far behind. What still holds is said again. */
    private static final int MOST_UNSENT = 1024;

    private final OnosServices onos;
    private final byte[] local;
    private final Subscriptions subscriptions = new Subscriptions();
    private final Map<NodeId, Semaphore> unsent = new ConcurrentHashMap<>();

    ShardPost(OnosServices onos, Supplier<List<NodeId>> seats, Supplier<Optional<ShardSession>> session) {
        this.onos = onos;
        local = onos.cluster.getLocalNode().id().toString().getBytes(StandardCharsets.UTF_8);
        subscriptions.receive(onos, SUBJECT, message -> {
            byte[] sender = new byte[message.getInt()];
            byte[] body = new byte[message.get(sender).remaining()];
            message.get(body);
            int shard = seats.get().indexOf(new NodeId(new String(sender, StandardCharsets.UTF_8)));
            session.get()
                    .filter(any -> shard >= 0)
                    .ifPresent(current -> current.plane().receive(shard, body));
        });
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A message that is lost is not sent again.
    void send(NodeId to, byte[] body) {
        Semaphore room = unsent.computeIfAbsent(to, any -> new Semaphore(MOST_UNSENT));
        if (room.tryAcquire()) {
            ByteBuffer message = ByteBuffer.allocate(Integer.BYTES + local.length + body.length);
            onos.messages
                    .unicast(message.putInt(local.length).put(local).put(body), SUBJECT, ByteBuffer::array, to)
                    .whenComplete((sent, failure) -> room.release());
        }
    }

    @Override
    public void close() {
        subscriptions.close();
    }
}
