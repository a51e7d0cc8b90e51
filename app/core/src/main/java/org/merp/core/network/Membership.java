package org.merp.core.network;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The shards of a cluster, numbered from 0: how many there are, which of them run, and which one this is. */
public final class Membership {
    /** A controller that has the whole network. */
    public static final Membership ALONE = new Membership(0, 1, Set.of(0));

    private final int self;
    private final int shards;
    private final List<Integer> live;

    /** This shard need not be among the live ones, and then has nothing to do. */
    public Membership(int self, int shards, Set<Integer> live) {
        if (self < 0 || self >= shards || live.stream().anyMatch(shard -> shard < 0 || shard >= shards)) {
            throw new IllegalArgumentException("shards are numbered from 0 to " + (shards - 1));
        }
        this.self = self;
        this.shards = shards;
        this.live = live.stream().sorted().collect(Collectors.toUnmodifiableList());
    }

    /** One of so many shards that all run. */
    public static Membership of(int self, int shards) {
        return new Membership(self, shards, IntStream.range(0, shards).boxed().collect(Collectors.toSet()));
    }

    public int self() {
        return self;
    }

    public int shards() {
        return shards;
    }

    /** In rising order. */
    public List<Integer> live() {
        return live;
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof Membership)) {
            return false;
        }
        Membership that = (Membership) other;
        return self == that.self && shards == that.shards && live.equals(that.live);
    }

    @Override
    public int hashCode() {
        return Objects.hash(self, shards, live);
    }
}
