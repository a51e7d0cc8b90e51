package org.merp.sim.dcpim;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.merp.sim.engine.Timer;

/** A host as a receiver: it asks its senders for channels, accepts some, and paces tokens to the matched ones. */
final class DcpimInbound {
    /** Short flows rank before this. A pair that only uses idle channels ranks last. */
    private static final int FIRST_RANK = 2;

    private static final int PROMPT_RANK = FIRST_RANK + Dcpim.CHANNELS;

    /** One sender's flows, and its channels. */
    private final class Pair {
        final List<DcpimFlow> flows = new ArrayList<>();
        final Timer timer = new Timer(scheme.run.clock(), this::sendToken);
        int matched;
        int prompt;
        int next;
        int rank;
        int shortest;
        long readyNanos;

        /** The one with the least left, of those that are not waiting for their last packets; or null. */
        DcpimFlow best() {
            DcpimFlow best = null;
            for (DcpimFlow flow : flows) {
                best = flow.wantsTokens() && (best == null || flow.missing() < best.missing()) ? flow : best;
            }
            return best;
        }

        void wake() {
            timer.setAt(matched + prompt > 0 ? readyNanos : Long.MAX_VALUE);
        }

        private void sendToken() {
            DcpimFlow flow = best();
            int channels = Math.min(Dcpim.CHANNELS, matched + prompt);
            if (flow == null || channels == 0) {
                return;
            }
            long nowNanos = scheme.run.clock().nowNanos();
            if (heldPackets > 0) {
                heldPackets--;
            } else if (flow.hasRoom(Math.max(1, windowPackets * channels / Dcpim.CHANNELS))) {
                long endNanos = (scheme.epoch() + 1) * scheme.epochNanos();
                flow.sendToken(
                        matched > 0 ? rank : PROMPT_RANK,
                        endNanos + scheme.controlRttNanos / 2 + Math.round(Dcpim.CHANNELS * packetNanos));
            } else {
                timer.setAt(flow.stalledUntilNanos());
                return;
            }
            readyNanos = nowNanos + (long) Math.ceil(packetNanos * Dcpim.CHANNELS / channels);
            wake();
        }
    }

    private final Dcpim scheme;
    private final double packetNanos;
    private final int windowPackets;
    private final int channelPackets;
    private final Map<DcpimHost, Pair> pairs = new LinkedHashMap<>();
    private final ChannelCount taken = new ChannelCount();
    private final List<MatchOffer> grants = new ArrayList<>();

    /** The tokens to leave out, to make room for short flows. */
    private int heldPackets;

    DcpimInbound(Dcpim scheme, double packetNanos, int windowPackets) {
        this.scheme = scheme;
        this.packetNanos = packetNanos;
        this.windowPackets = windowPackets;
        channelPackets = (int) Math.max(1, scheme.epochNanos() / packetNanos / Dcpim.CHANNELS);
    }

    boolean hasFlows() {
        return !pairs.isEmpty();
    }

    /** @param unaskedPackets what the flow sends without tokens */
    void add(DcpimFlow flow, int unaskedPackets) {
        heldPackets = unaskedPackets > 0 ? unaskedPackets : heldPackets;
        pairs.computeIfAbsent(flow.sender, any -> new Pair()).flows.add(flow);
        scheme.keepMatching();
        wake(flow);
    }

    /** The flow may have room for a token. */
    void wake(DcpimFlow flow) {
        Pair pair = pairs.get(flow.sender);
        if (pair != null) {
            pair.wake();
        }
    }

    void granted(MatchOffer grant) {
        grants.add(grant);
    }

    /** Ends a round, and an epoch with it if that is due, and begins the next. */
    void turn() {
        long round = scheme.round();
        if (!grants.isEmpty()) {
            MatchOffer.serve(grants, round - 1, taken, scheme.random, this::accept);
        }
        taken.moveTo(scheme.epoch());
        if (pairs.isEmpty()) {
            return;
        }
        if (Dcpim.isFirst(round)) {
            beginEpoch();
        }
        pairs.values().forEach(pair -> pair.flows.removeIf(DcpimFlow::isOver));
        pairs.values().removeIf(pair -> pair.flows.isEmpty() && pair.matched + pair.prompt + pair.next == 0);
        pairs.values().forEach(pair -> request(pair, round));
    }

    private void request(Pair pair, long round) {
        DcpimFlow flow = pair.best();
        if (flow == null) {
            return;
        }
        pair.wake();
        int needed = (flow.missing() + channelPackets - 1) / channelPackets - pair.matched - pair.next;
        int channels = Math.min(needed, Dcpim.CHANNELS - taken.next);
        if (channels > 0) {
            MatchOffer request = new MatchOffer(flow, round, flow.missing(), channels, Dcpim.CHANNELS - taken.present);
            flow.toSender(() -> flow.sender.request(request));
        }
    }

    private void accept(MatchOffer grant) {
        DcpimFlow flow = grant.flow();
        Pair pair = pairs.computeIfAbsent(flow.sender, any -> new Pair());
        taken.take(grant, Dcpim.epochOf(grant.round()));
        pair.shortest = pair.next == 0 ? grant.missing() : pair.shortest;
        pair.next += grant.channels();
        pair.prompt += grant.prompt();
        pair.wake();
        flow.toSender(() -> flow.sender.accepted(grant));
    }

    private void beginEpoch() {
        int rank = FIRST_RANK;
        for (Pair pair : pairs.values().stream()
                .sorted(Comparator.comparingInt(each -> each.shortest))
                .toList()) {
            pair.matched = pair.next;
            pair.next = 0;
            pair.prompt = 0;
            pair.rank = rank;
            rank += pair.matched;
            pair.wake();
        }
    }
}
