package org.merp.core.route;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.merp.core.network.Link;
import org.merp.core.network.Path;
import org.merp.core.rate.FlowDemand;

/**
 * MEMR, the paper's Algorithm 4: of the paths that give a new flow its lowest expansion ratio, take the one whose last
 * flow is served fastest. It costs one VDG run for each link of the candidates.
 *
 * <p>The paper scores one hop, and infers what lies downstream from other flows' {@code esr}. A controller sees whole
 * paths, so here a path scores as its worst link. Links that every candidate shares are left out: they cannot tell
 * paths apart, and a congested one would hide the differences.
 */
public final class MemrRouter {
    /** Ratios compare as floats, so that the second stage and not a rounding error settles a tie. */
    private static final Comparator<PathScore> BEST_FIRST = Comparator.<PathScore>comparingDouble(
                    score -> (float) score.expansionRatio())
            .thenComparing(Comparator.comparingDouble(PathScore::tailRateBps).reversed());

    private MemrRouter() {}

    /**
     * Scores the candidates and returns them best first. Candidates that tie keep their order.
     *
     * @param tables each link's flows, without the new one
     */
    public static List<PathScore> rank(
            FlowDemand flow,
            List<Path> candidates,
            Function<Link, Collection<? extends FlowDemand>> tables,
            long nowNanos) {
        Map<Link, Integer> uses = new HashMap<>();
        candidates.forEach(path -> path.links().forEach(link -> uses.merge(link, 1, Integer::sum)));
        long bestRateBps = candidates.stream().mapToLong(Path::rateBps).max().orElse(0);
        Map<Link, LinkScore> linkScores = new HashMap<>();
        List<PathScore> scores = new ArrayList<>();
        for (Path path : candidates) {
            double ratio = 0;
            double tailRateBps = Double.POSITIVE_INFINITY;
            for (Link link : path.links()) {
                if (candidates.size() == 1 || uses.get(link) < candidates.size()) {
                    LinkScore score = linkScores.computeIfAbsent(
                            link, unscored -> LinkScore.of(flow, tables.apply(link), link.rateBps(), nowNanos));
                    // A link's ratio is relative to its own rate. Paths compare only on a common one.
                    ratio = Math.max(ratio, score.expansionRatio() * bestRateBps / link.rateBps());
                    tailRateBps = Math.min(tailRateBps, score.tailRateBps());
                }
            }
            scores.add(new PathScore(path, ratio, tailRateBps));
        }
        scores.sort(BEST_FIRST);
        return scores;
    }
}
