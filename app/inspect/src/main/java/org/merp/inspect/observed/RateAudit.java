package org.merp.inspect.observed;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.merp.core.flow.FlowReport;
import org.merp.core.flow.Rank;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.core.network.Path;
import org.merp.core.scheduler.Scheduler;

/** Finds the links whose stated rate cannot be right, by what flows and ports are measured at. */
public final class RateAudit {
    /** A finding outlives the transfer that showed it, so that there is time to ask. */
    static final long KEPT_NANOS = 120_000_000_000L;

    private static final double TOO_FAST = 1.5;

    // A shaper lets a burst through, which only a young or small flow would show.
    private static final long LEAST_AGE_NANOS = 100_000_000;
    private static final long BURST_BYTES = 128_000;

    /** Ports state this or more whatever they carry. A lower rate was chosen, and a slow host is likelier. */
    private static final long NOMINAL_BPS = 1_000_000_000;

    private static final double TOO_SLOW = 0.05;
    private static final long LASTING_NANOS = 5_000_000_000L;

    private final Scheduler scheduler;
    private final Map<Link, RateFinding> findings = new LinkedHashMap<>();

    /** The links with a nominal rate that have been seen to carry a fair part of it. */
    private final Set<Link> borneOut = new HashSet<>();

    RateAudit(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    public List<RateFinding> findings(long nowNanos) {
        return findings.values().stream()
                .filter(finding -> nowNanos - finding.atNanos <= KEPT_NANOS)
                .collect(Collectors.toList());
    }

    /** Forgets what was found of links that are gone or have another rate. */
    void retain(Network network) {
        if (!findings.isEmpty() || !borneOut.isEmpty()) {
            Map<Link, Long> rates = new HashMap<>();
            network.links().forEach(link -> rates.put(link, link.rateBps()));
            findings.values().removeIf(finding -> rates.getOrDefault(finding.link, 0L) != finding.link.rateBps());
            borneOut.removeIf(link -> rates.getOrDefault(link, 0L) != link.rateBps());
        }
    }

    void counted(Link link, long rateBps, long nowNanos) {
        bearOut(link, rateBps);
        if (rateBps > TOO_FAST * link.rateBps()) {
            findings.put(link, new RateFinding(link, rateBps, true, nowNanos));
        }
    }

    void running(ObservedFlow flow, long nowNanos) {
        delivered(flow, nowNanos);
        long rateBps = flow.measuredBps.orElse(0);
        Path path = flow.path;
        if (path == null || path.rateBps() < NOMINAL_BPS) {
            return;
        }
        path.links().forEach(link -> bearOut(link, rateBps));
        boolean first = scheduler
                .flow(flow.report.key())
                .filter(plan -> plan.rank() == Rank.FIRST && plan.path().isPresent())
                .isPresent();
        if (flow.auditNanos == 0 || rateBps == 0 || !first) {
            flow.auditNanos = nowNanos + LASTING_NANOS;
        } else if (nowNanos >= flow.auditNanos) {
            flow.auditNanos = nowNanos + LASTING_NANOS;
            if (scheduler.isAlone(flow.report.key())) {
                path.links().stream()
                        .filter(link -> link.rateBps() == path.rateBps() && !borneOut.contains(link))
                        .findFirst()
                        .ifPresent(link -> findings.put(link, new RateFinding(link, rateBps, false, nowNanos)));
            }
        }
    }

    /** Goes by the flow's whole life, since acknowledgements that were held up make any shorter stretch too fast. */
    void delivered(ObservedFlow flow, long nowNanos) {
        FlowReport report = flow.report;
        if (flow.path == null || flow.demoted || report.ageNanos() < LEAST_AGE_NANOS) {
            return;
        }
        long bytes = report.sizeBytes() - report.remainingBytes();
        long statedBps = flow.path.rateBps();
        if ((bytes - BURST_BYTES) * 8e9 / report.ageNanos() > TOO_FAST * statedBps) {
            long rateBps = Math.round(bytes * 8e9 / report.ageNanos());
            flow.path.links().stream()
                    .filter(link -> link.rateBps() == statedBps)
                    .findFirst()
                    .ifPresent(link -> findings.put(link, new RateFinding(link, rateBps, false, nowNanos)));
        }
    }

    private void bearOut(Link link, long rateBps) {
        if (link.rateBps() >= NOMINAL_BPS && rateBps >= TOO_SLOW * link.rateBps() && borneOut.add(link)) {
            findings.computeIfPresent(link, (same, finding) -> finding.isTooFast() ? finding : null);
        }
    }
}
