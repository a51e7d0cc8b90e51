package org.merp.core.scheduler;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.merp.core.flow.Rank;
import org.merp.core.network.Link;
import org.merp.core.network.Path;
import org.merp.core.network.ShardMap;
import org.merp.core.route.LinkScore;
import org.merp.core.route.LinkSketch;

/** Every link's table, and which of them the next plan must look at. */
final class FlowTables {
    /** Up to this many rows in all, every plan covers every link and MEMR reads whole tables. */
    private static final int SMALL_ROWS = 2048;

    private final Map<Link, LinkTable> byLink = new HashMap<>();
    private final Queue<LinkTable> rota = new ArrayDeque<>();
    private List<LinkTable> listed = new ArrayList<>();
    private int rows;
    private ShardMap shards;

    /** What other shards have sent of their links. */
    final Map<Link, LinkSketch> abroad = new HashMap<>();

    FlowTables(ShardMap shards) {
        this.shards = shards;
    }

    void setShards(ShardMap changed) {
        shards = changed;
    }

    Collection<LinkTable> all() {
        return rota;
    }

    boolean areSmall() {
        return rows <= SMALL_ROWS;
    }

    boolean areEmpty() {
        return rows == 0;
    }

    void enter(TrackedFlow flow, Path path, long nowNanos) {
        LinkTable[] hops = new LinkTable[path.links().size()];
        int own = 0;
        for (Link link : path.links()) {
            if (shards.isOwn(link)) {
                hops[own++] = byLink.computeIfAbsent(link, this::open);
            } else if (abroad.containsKey(link)) {
                // Or all the flows until the next sketch would take the same way.
                abroad.get(link).change(flow, nowNanos, flow.remainingBytes());
            }
        }
        hops = own == hops.length ? hops : Arrays.copyOf(hops, own);
        flow.follow(path, hops);
        for (LinkTable table : hops) {
            table.add(flow, !areSmall(), nowNanos);
            if (areSmall() || table.isStale()) {
                list(table);
            }
        }
        rows += hops.length;
    }

    void leave(TrackedFlow flow) {
        flow.release();
        for (LinkTable table : flow.hops) {
            table.remove(flow);
            if (areSmall() || table.isStale() || flow.rank != Rank.REST) {
                list(table);
            }
        }
        rows -= flow.hops.length;
        flow.follow(null, TrackedFlow.NO_HOPS);
    }

    /** Has the next plan order all the flow's links afresh. */
    void markStale(TrackedFlow flow) {
        for (LinkTable table : flow.hops) {
            table.markStale();
            list(table);
        }
    }

    /** Drops the tables of links that are gone or have another rate. Their flows must have left. */
    void retain(Map<Link, Link> links) {
        byLink.values().removeIf(table -> !isCurrent(table.link, links) || !shards.isOwn(table.link));
        abroad.keySet().removeIf(link -> !links.containsKey(link) || shards.isOwn(link));
        rota.removeIf(table -> !byLink.containsKey(table.link));
    }

    /** Forgets what empty tables remember. */
    void clear() {
        byLink.clear();
        rota.clear();
    }

    static boolean isCurrent(Link link, Map<Link, Link> links) {
        return links.containsKey(link) && links.get(link).rateBps() == link.rateBps();
    }

    List<TrackedFlow> on(Link link) {
        LinkTable table = byLink.get(link);
        return table == null ? List.of() : table.flows;
    }

    /** A link's table as MEMR reads it. */
    LinkScore score(TrackedFlow flow, Link link, SchedulerSettings settings, long nowNanos) {
        LinkTable table = byLink.get(link);
        if (table == null || areSmall()) {
            return exactScore(flow, link, nowNanos);
        }
        if (table.isStale()) {
            table.order(settings, nowNanos);
        }
        return table.sketch.score(flow, link.rateBps(), nowNanos);
    }

    /** From the whole table, or from its sketch if it is another shard's. It changes nothing. */
    LinkScore exactScore(TrackedFlow flow, Link link, long nowNanos) {
        LinkSketch sent = abroad.isEmpty() ? null : abroad.get(link);
        return sent == null
                ? LinkScore.of(flow, on(link), link.rateBps(), nowNanos)
                : sent.score(flow, link.rateBps(), nowNanos);
    }

    void list(LinkTable table) {
        if (!table.listed) {
            table.listed = true;
            listed.add(table);
        }
    }

    /**
     * Marks the next tables in turn as stale, since waiting alone changes an order.
     *
     * @return the rows in them, which reach {@code wantedRows} unless there are no more
     */
    long age(long wantedRows) {
        long aged = 0;
        for (int turns = rota.size(); turns > 0 && aged < wantedRows; turns--) {
            LinkTable table = rota.remove();
            if (table.flows.isEmpty()
                    && !table.listed
                    && !(table.unshared && shards.members().shards() > 1)) {
                byLink.remove(table.link);
            } else {
                rota.add(table);
                aged += table.flows.size();
                table.markStale();
                list(table);
            }
        }
        return aged;
    }

    /** Empties the list for the next plan, and returns what was on it. */
    List<LinkTable> takeListed() {
        List<LinkTable> taken = listed;
        listed = new ArrayList<>();
        taken.forEach(table -> table.listed = false);
        return taken;
    }

    private LinkTable open(Link link) {
        LinkTable table = new LinkTable(link);
        rota.add(table);
        return table;
    }
}
