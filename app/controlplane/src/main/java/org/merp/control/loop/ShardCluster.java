package org.merp.control.loop;

import java.nio.ByteBuffer;
import java.util.List;
import org.merp.core.network.Membership;

/** The controllers that share a network, as one of them sees them. Immutable. */
public final class ShardCluster {
    /** Carries a message to the {@link ControlPlane#receive} of another shard. It never blocks, and may lose some. */
    @FunctionalInterface
    public interface Post {
        void send(int shard, byte[] message);
    }

    static final ShardCluster ALONE = new ShardCluster(Membership.ALONE, List.of(), (shard, message) -> {});

    // A message's first byte.
    static final byte LETTER = 1;
    static final byte PATH_ENTRIES = 2;

    final Membership members;
    final List<String> names;
    private final Post post;

    /** @param names of all the shards, by their numbers */
    public ShardCluster(Membership members, List<String> names, Post post) {
        this.members = members;
        this.names = List.copyOf(names);
        this.post = post;
    }

    void send(int shard, byte kind, byte[] body) {
        post.send(
                shard, ByteBuffer.allocate(1 + body.length).put(kind).put(body).array());
    }
}
