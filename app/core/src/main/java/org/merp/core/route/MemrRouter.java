package org.merp.core.route;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.merp.core.network.Link;
import org.merp.core.network.Path;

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

    /** Best first. Scores that tie keep their order. */
    public static List<PathScore> sorted(List<PathScore> scores) {
        return scores.stream().sorted(BEST_FIRST).collect(Collectors.toList());
    }

    /** Of scores that tie, the first. */
    public static PathScore best(List<PathScore> scores) {
        return Collections.min(scores, BEST_FIRST);
    }

    /** The candidates' scores, in their order. Each link is scored once at most. */
    public static List<PathScore> score(List<Path> candidates, Function<Link, LinkScore> scorer) {
        Map<Link, LinkUse> byLink = new HashMap<>(4 * candidates.size());
        List<LinkUse> uses = new ArrayList<>(candidates.size()
                * (candidates.isEmpty() ? 0 : candidates.get(0).links().size()));
        long bestRateBps = 0;
        for (Path path : candidates) {
            bestRateBps = Math.max(bestRateBps, path.rateBps());
            for (int hop = 0; hop < path.links().size(); hop++) {
                LinkUse use = byLink.computeIfAbsent(path.links().get(hop), LinkUse::new);
                use.paths++;
                uses.add(use);
            }
        }
        List<PathScore> scores = new ArrayList<>(candidates.size());
        int at = 0;
        for (Path path : candidates) {
            double ratio = 0;
            double tailRateBps = Double.POSITIVE_INFINITY;
            for (int hop = 0; hop < path.links().size(); hop++) {
                LinkUse use = uses.get(at++);
                if (candidates.size() == 1 || use.paths < candidates.size()) {
                    use.score = use.score == null ? scorer.apply(use.link) : use.score;
                    // A link's ratio is relative to its own rate. Paths compare only on a common one.
                    ratio = Math.max(ratio, use.score.expansionRatio() * bestRateBps / use.link.rateBps());
                    tailRateBps = Math.min(tailRateBps, use.score.tailRateBps());
                }
            }
            scores.add(new PathScore(path, ratio, tailRateBps));
        }
        return scores;
    }

    private static final class LinkUse {
        final Link link;
        int paths;
        LinkScore score;

        LinkUse(Link link) {
            this.link = link;
        }
    }
}
