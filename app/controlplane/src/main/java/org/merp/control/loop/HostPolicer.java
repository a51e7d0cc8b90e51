package org.merp.control.loop;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.merp.core.flow.FlowKey;
import org.merp.core.network.Network;
import org.merp.core.scheduler.FlowStatus;
import org.merp.core.scheduler.Scheduler;
import org.merp.transport.wire.Header;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Limits what one host can take from the others: it demotes a flow whose {@link FlowClaims} cannot be true, and holds
 * each edge port to a share of the flow table. Shares go by port, since a host can have many addresses.
 */
final class HostPolicer {
    static final int LEAST_SHARE_FLOWS = 16;
    static final int MOST_SHARE_FLOWS = 256;

    private static final Logger LOG = LoggerFactory.getLogger(HostPolicer.class);
    private static final long DEMOTIONS_LOGGED = 100;

    private static final class Share {
        final Set<FlowKey> flows = new HashSet<>();
        long barredUntilNanos = Long.MIN_VALUE;
    }

    private static final class Row {
        final FlowClaims claims;
        final Share share;

        Row(FlowClaims claims, Share share) {
            this.claims = claims;
            this.share = share;
        }
    }

    private final Scheduler scheduler;
    private final ControlCounters counters;
    private final Map<Object, Share> shares = new HashMap<>();
    private final Map<FlowKey, Row> rows = new HashMap<>();

    HostPolicer(Scheduler scheduler, ControlCounters counters) {
        this.scheduler = scheduler;
        this.counters = counters;
    }

    /**
     * Whether the flow may have a row. A port that asks for more than its share gets no new rows for an idle time, and
     * loses those that have shown no life. An honest flow among them runs unscheduled until it reports after that.
     */
    boolean admits(FlowKey key, Object port, long nowNanos) {
        if (rows.containsKey(key)) {
            return true;
        }
        Share share = shares.computeIfAbsent(port, any -> new Share());
        if (nowNanos >= share.barredUntilNanos) {
            int quarter = scheduler.settings().tableLimit() / 4;
            if (share.flows.size() < Math.max(LEAST_SHARE_FLOWS, Math.min(MOST_SHARE_FLOWS, quarter))) {
                return true;
            }
            share.barredUntilNanos = nowNanos + scheduler.settings().idleNanos();
            List.copyOf(share.flows).forEach(this::evictIfLifeless);
        }
        counters.count(ControlCounter.OVER_SHARE_PACKETS);
        return false;
    }

    /** Checks a report that was {@linkplain #admits admitted}, and that the scheduler has just taken. */
    void audit(FlowKey key, Header report, Object port, long nowNanos) {
        Row row = rows.get(key);
        if (row == null || row.claims.transferId() != report.transferId) {
            forget(key);
            row = new Row(new FlowClaims(report, nowNanos), shares.computeIfAbsent(port, any -> new Share()));
            row.share.flows.add(key);
            rows.put(key, row);
        }
        FlowStatus flow = scheduler.flow(key).orElseThrow();
        Optional<String> lie = lie(row.claims, report, flow, nowNanos);
        if (lie.isPresent() && !flow.isDemoted()) {
            scheduler.demote(key);
            if (counters.count(ControlCounter.DEMOTED_FLOWS) <= DEMOTIONS_LOGGED) {
                LOG.warn("flow {} from {} goes behind all others: {}", key, port, lie.get());
            }
        }
    }

    void forget(FlowKey key) {
        Row row = rows.remove(key);
        if (row != null) {
            row.share.flows.remove(key);
        }
    }

    /** Forgets the flows that the scheduler has expired. */
    void sweep(long nowNanos) {
        rows.entrySet().removeIf(flow -> {
            Row row = flow.getValue();
            return nowNanos - row.claims.heardNanos() > scheduler.settings().idleNanos()
                    && row.share.flows.remove(flow.getKey());
        });
    }

    private Optional<String> lie(FlowClaims claims, Header report, FlowStatus flow, long nowNanos) {
        Optional<String> contradiction = claims.hear(report, nowNanos);
        Network network = scheduler.network();
        String host = flow.report().source();
        if (scheduler.settings().fastPath()
                && network.isHost(host)
                && FlowClaims.isTooUrgent(report, network.linksFrom(host).get(0).rateBps())) {
            return Optional.of("it is more urgent than its size and age allow");
        }
        return contradiction;
    }

    private void evictIfLifeless(FlowKey key) {
        FlowClaims claims = rows.get(key).claims;
        if (!claims.hasShownLife()) {
            scheduler.finish(key, claims.transferId());
            forget(key);
        }
    }
}
