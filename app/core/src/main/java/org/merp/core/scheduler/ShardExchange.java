package org.merp.core.scheduler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.core.network.Path;
import org.merp.core.network.ShardMap;
import org.merp.core.route.LinkSketch;

/**
 * One shard's dealings with the others. A flow's <i>home</i> is the shard of its sender, which routes it and makes its
 * rule. Each other shard on its path has it as a <i>guest</i>, orders it on its own links, and answers with what they
 * offer. Shards also send each other sketches of their links, for MEMR.
 *
 * <p>No flow waits for an answer. Until one comes, and once one is old, the other shard is taken to have room.
 */
final class ShardExchange {
    /** A guest's word is repeated this often while its flow reports, and is believed for three times as long. */
    private static final long REPEAT_NANOS = 500_000_000;

    private static final long BELIEF_NANOS = 3 * REPEAT_NANOS;
    private static final long SKETCH_NANOS = 10_000_000;
    /** A sketch that has not changed is sent again only in case it was lost. */
    private static final long ALL_SKETCHES_NANOS = 2_000_000_000;

    private final HeardFlows homes;
    private final FlowTables tables;

    private final HeardFlows guests = new HeardFlows();
    /** By the shards' numbers. */
    private final List<ShardLetter> letters = new ArrayList<>();

    private final Map<Long, Link> linkById = new HashMap<>();
    private final List<TrackedFlow> untold = new ArrayList<>();
    private List<TrackedFlow> stirred = new ArrayList<>();
    private Network network;
    private ShardMap shards;
    private long sketchNanos = Long.MIN_VALUE;
    private long allSketchesNanos = Long.MIN_VALUE;

    ShardExchange(HeardFlows homes, FlowTables tables) {
        this.homes = homes;
        this.tables = tables;
    }

    /** Lets go of the guests on links that are gone or are now another shard's. */
    void setShards(Network changed, ShardMap map, Map<Link, Link> links) {
        network = changed;
        shards = map;
        allSketchesNanos = Long.MIN_VALUE;
        linkById.clear();
        if (map.members().shards() > 1) {
            links.keySet().forEach(link -> linkById.put(link.id(), link));
        }
        for (TrackedFlow guest : guests.list()) {
            if (!map.members().live().contains(guest.ties[0].shard)
                    || !guest.path.links().stream()
                            .allMatch(link -> FlowTables.isCurrent(link, links) && map.isOwn(link))) {
                dismiss(guest);
            }
        }
    }

    boolean isIdle() {
        return guests.isEmpty();
    }

    /** Has a flow ranked in the next plan. */
    void stir(TrackedFlow flow) {
        stirred.add(flow);
    }

    /** The flows that news has come for, of those that are still in the tables. */
    List<TrackedFlow> takeStirred() {
        List<TrackedFlow> taken = stirred;
        stirred = taken.isEmpty() ? taken : new ArrayList<>();
        taken.removeIf(flow -> flow.path == null);
        return taken;
    }

    /**
     * A flow of this shard's has a new path, or none. Tells the shards that it has left, and ties it to the new ones.
     */
    void moved(TrackedFlow flow, long nowNanos) {
        if (flow.ties.length == 0
                && (flow.path == null || flow.hops.length == flow.path.links().size())) {
            return;
        }
        List<ShardTie> ties = new ArrayList<>(2);
        for (Link link : flow.path == null ? List.<Link>of() : flow.path.links()) {
            int shard = shards.of(link);
            if (!shards.isOwn(link) && shard != ShardMap.NOBODY && tieTo(shard, ties) == null) {
                ties.add(new ShardTie(shard, nowNanos));
            }
        }
        for (ShardTie old : flow.ties) {
            if (tieTo(old.shard, ties) == null) {
                letter(old.shard).leave(flow);
            }
        }
        flow.tie(ties.toArray(TrackedFlow.NO_TIES));
        reported(flow, nowNanos);
    }

    /** A flow of this shard's has reported, which its guests live by. */
    void reported(TrackedFlow flow, long nowNanos) {
        doubtEnding(flow);
        for (ShardTie tie : flow.ties) {
            if (nowNanos - tie.heard.atNanos > BELIEF_NANOS
                    && tie.told != null
                    && tie.told.atNanos > tie.heard.atNanos + BELIEF_NANOS) {
                flow.hear(tie, new ShardTie.Word());
                tie.heard.atNanos = nowNanos;
                stir(flow);
            }
        }
        owe(flow);
    }

    void receive(int from, long[] letter, SchedulerSettings settings, long nowNanos) {
        ShardLetter.read(letter, new Arrivals(from, settings, nowNanos), nowNanos);
    }

    void expire(SchedulerSettings settings, long nowNanos) {
        guests.expire(settings.idleNanos(), nowNanos, this::dismiss);
    }

    /** Writes what has changed in a plan, and what reports have brought since the one before. */
    void planned(List<TrackedFlow> flows, SchedulerSettings settings, long nowNanos) {
        if (shards.members().shards() == 1) {
            return;
        }
        untold.forEach(flow -> tell(flow, settings, nowNanos));
        untold.clear();
        flows.forEach(flow -> tell(flow, settings, nowNanos));
        if (nowNanos >= sketchNanos || tables.areEmpty()) {
            sketchNanos = nowNanos + SKETCH_NANOS;
            shareSketches(settings, nowNanos);
        }
    }

    void send(ObjIntConsumer<long[]> post) {
        for (int shard = 0; shard < letters.size(); shard++) {
            if (!letters.get(shard).isEmpty()) {
                post.accept(letters.get(shard).take(), shard);
            }
        }
    }

    /** A flow that has left its links to the next, and still reports, may have to take them back or wait. */
    private void doubtEnding(TrackedFlow flow) {
        if (flow.startedNext) {
            stir(flow);
        }
    }

    private void owe(TrackedFlow flow) {
        if (flow.ties.length > 0 && !flow.untold) {
            flow.untold = true;
            untold.add(flow);
        }
    }

    private void tell(TrackedFlow flow, SchedulerSettings settings, long nowNanos) {
        boolean whole = flow.untold;
        flow.untold = false;
        for (int i = 0; i < flow.ties.length && flow.path != null; i++) {
            ShardTie tie = flow.ties[i];
            ShardTie.Word word = tie.wordOn(flow, settings, nowNanos);
            if (whole && !flow.guest) {
                List<Link> links = new ArrayList<>(flow.path.links());
                links.removeIf(link -> shards.of(link) != tie.shard);
                letter(tie.shard).visit(flow, links, nowNanos);
            }
            if (whole || tie.told == null || word.differsFrom(tie.told)) {
                tie.told = word;
                letter(tie.shard).word(flow, word);
            }
        }
    }

    /** No path can avoid a host's link, so those are left out. */
    private void shareSketches(SchedulerSettings settings, long nowNanos) {
        boolean all = nowNanos >= allSketchesNanos;
        allSketchesNanos = all ? nowNanos + ALL_SKETCHES_NANOS : allSketchesNanos;
        ShardLetter sketches = new ShardLetter();
        for (LinkTable table : tables.all()) {
            if ((all || table.unshared)
                    && settings.routing() == SchedulerSettings.Routing.MEMR
                    && !network.isHost(table.link.from())
                    && !network.isHost(table.link.to())) {
                sketches.sketch(table, nowNanos);
            }
            table.unshared = false;
        }
        for (int shard : shards.members().live()) {
            if (shard != shards.members().self()) {
                letter(shard).append(sketches);
            }
        }
    }

    private void dismiss(TrackedFlow guest) {
        guests.remove(guest);
        tables.leave(guest);
    }

    private ShardLetter letter(int shard) {
        while (letters.size() <= shard) {
            letters.add(new ShardLetter());
        }
        return letters.get(shard);
    }

    private static ShardTie tieTo(int shard, List<ShardTie> ties) {
        for (ShardTie tie : ties) {
            if (tie.shard == shard) {
                return tie;
            }
        }
        return null;
    }

    /** What one letter brings. */
    private final class Arrivals implements ShardLetter.Reader {
        private final int from;
        private final SchedulerSettings settings;
        private final long nowNanos;

        Arrivals(int from, SchedulerSettings settings, long nowNanos) {
            this.from = from;
            this.settings = settings;
            this.nowNanos = nowNanos;
        }

        @Override
        public void visit(FlowReport report, long number, long pathRateBps, long roundTripNanos, long[] linkIds) {
            TrackedFlow guest = guests.get(report.key());
            if (guest != null
                    && guest.transferId == report.transferId()
                    && guest.ties[0].shard == from
                    && isOn(guest, linkIds)) {
                guests.update(guest, report, nowNanos);
                doubtEnding(guest);
                if (guest.ties[0].told == null || nowNanos - guest.ties[0].told.atNanos >= REPEAT_NANOS) {
                    owe(guest);
                }
                return;
            }
            if (guest != null) {
                dismiss(guest);
            }
            List<Link> links = new ArrayList<>();
            for (long id : linkIds) {
                links.add(linkById.get(id));
            }
            // The shards may not yet agree on the network, or on who has what.
            if (guests.size() < settings.tableLimit()
                    && links.stream().allMatch(link -> link != null && shards.isOwn(link))) {
                guest = new TrackedFlow(number, report, nowNanos);
                guest.guest = true;
                guest.tie(new ShardTie[] {new ShardTie(from, nowNanos)});
                guest.setWholePath(pathRateBps, roundTripNanos);
                guests.add(guest);
                tables.enter(guest, new Path(links), nowNanos);
                if (!settings.flowPolicy().placesByVdg(guest, settings)) {
                    tables.markStale(guest);
                }
                stir(guest);
            }
        }

        @Override
        public void word(FlowKey key, int transferId, boolean fromHome, ShardTie.Word word) {
            TrackedFlow flow = (fromHome ? guests : homes).get(key);
            ShardTie tie = flow == null || flow.transferId != transferId ? null : tieTo(from, Arrays.asList(flow.ties));
            if (tie == null) {
                return;
            }
            if (!fromHome || settings.leavesRanksToSwitches()) {
                word.turnNanos = 0;
            } else if (Math.abs(word.turnNanos - tie.heard.turnNanos) < settings.controlDelayNanos()) {
                // The same turn, after another delay on the way.
                word.turnNanos = tie.heard.turnNanos;
            }
            if (tie.isWorthRanking(flow, word)) {
                stir(flow);
            }
            flow.hear(tie, word);
            if ((word.givenUp && !flow.givenUp) || (word.demoted && !flow.demoted)) {
                flow.givenUp |= word.givenUp;
                flow.demoted |= word.demoted;
                tables.markStale(flow);
            }
        }

        @Override
        public void leave(FlowKey key, int transferId) {
            TrackedFlow guest = guests.get(key);
            if (guest != null && guest.transferId == transferId && guest.ties[0].shard == from) {
                dismiss(guest);
            }
        }

        @Override
        public LinkSketch sketch(long linkId) {
            Link link = linkById.get(linkId);
            return link == null || shards.isOwn(link)
                    ? new LinkSketch()
                    : tables.abroad.computeIfAbsent(link, any -> new LinkSketch());
        }

        private boolean isOn(TrackedFlow guest, long[] linkIds) {
            boolean same = guest.hops.length == linkIds.length;
            for (int hop = 0; same && hop < linkIds.length; hop++) {
                same = guest.hops[hop].link.id() == linkIds[hop];
            }
            return same;
        }
    }
}
