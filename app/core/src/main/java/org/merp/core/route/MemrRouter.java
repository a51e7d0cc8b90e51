package org.merp.core.route;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.merp.core.network.Link;
import org.merp.core.network.Path;
import org.merp.core.network.PathSet;

/**
 * MEMR, the paper's Algorithm 4: of the paths that give a new flow its lowest expansion ratio, take the one whose last
 * flow is served fastest. It costs at most one VDG run for each link of the candidates.
 *
 * <p>The paper scores one hop, and infers what lies downstream from other flows' {@code esr}. A controller sees whole
 * paths, so here a path scores as its worst link. Links that every candidate shares are left out: they cannot tell
 * paths apart, and a congested one would hide the differences.
 */
public final class MemrRouter {
    private final PathSet candidates;
    private final Function<Link, LinkScore> scorer;
    private final long bestRateBps;
    private final List<Link> shared = new ArrayList<>();
    /** The other hops. Those whose link changes least often from path to path come first, as each rules out most. */
    private final int[] hops;
    // The link that was scored last at each hop.
    private final long[] lastIds;
    private final LinkScore[] lastScores;

    // The scores of the path in hand, over its links so far.
    private double ratio;
    private double tailRateBps;

    /** @param leftOut which of the links that all candidates share are left out */
    private MemrRouter(PathSet candidates, Function<Link, LinkScore> scorer, Predicate<Link> leftOut) {
        this.candidates = candidates;
        this.scorer = scorer;
        bestRateBps = candidates.bestRateBps();
        lastIds = new long[candidates.hops()];
        lastScores = new LinkScore[candidates.hops()];
        int[] changes = new int[candidates.hops()];
        int[] order = new int[candidates.hops()];
        int kept = 0;
        for (int hop = 0; hop < changes.length; hop++) {
            for (int path = 1; path < candidates.size(); path++) {
                changes[hop] += candidates.link(path, hop).id()
                                == candidates.link(path - 1, hop).id()
                        ? 0
                        : 1;
            }
            if (changes[hop] == 0 && leftOut.test(candidates.link(0, hop))) {
                shared.add(candidates.link(0, hop));
                continue;
            }
            int place = kept++;
            for (; place > 0 && changes[order[place - 1]] > changes[hop]; place--) {
                order[place] = order[place - 1];
            }
            order[place] = hop;
        }
        hops = Arrays.copyOf(order, kept);
    }

    /** Every candidate's scores, best first. Those that tie keep their order. */
    public static List<PathScore> rank(PathSet candidates, Function<Link, LinkScore> scorer) {
        MemrRouter router = new MemrRouter(candidates, scorer, link -> candidates.size() > 1);
        List<PathScore> scores = new ArrayList<>();
        for (int path = 0; path < candidates.size(); path++) {
            scores.add(router.score(path, null));
        }
        scores.sort((a, b) -> compare(a.expansionRatio(), a.tailRateBps(), b));
        return scores;
    }

    /**
     * The best path for a flow that has one already, which need be no candidate. That one wins a tie, and any contest
     * in which the ratio would fall by less than {@code leastGain}.
     */
    public static Path choose(PathSet candidates, Path current, double leastGain, Function<Link, LinkScore> scorer) {
        MemrRouter router = new MemrRouter(candidates, scorer, current.links()::contains);
        PathScore before = router.score(current);
        PathScore best = before;
        for (int path = 0; path < candidates.size() && router.hops.length > 0; path++) {
            PathScore better = router.score(path, best);
            best = better == null ? best : better;
        }
        return before.expansionRatio() - best.expansionRatio() >= leastGain ? best.path() : current;
    }

    private PathScore score(Path path) {
        begin();
        for (Link link : path.links()) {
            if (!shared.contains(link)) {
                add(link, scorer.apply(link));
            }
        }
        return new PathScore(path, ratio, tailRateBps);
    }

    /** A further link can only make a path worse, so this gives null as soon as it cannot beat a rival. */
    private PathScore score(int path, PathScore rival) {
        begin();
        for (int hop : hops) {
            Link link = candidates.link(path, hop);
            if (lastScores[hop] == null || link.id() != lastIds[hop]) {
                lastIds[hop] = link.id();
                lastScores[hop] = scorer.apply(link);
            }
            add(link, lastScores[hop]);
            if (rival != null && compare(ratio, tailRateBps, rival) >= 0) {
                return null;
            }
        }
        return new PathScore(candidates.path(path), ratio, tailRateBps);
    }

    private void begin() {
        ratio = 0;
        tailRateBps = Double.POSITIVE_INFINITY;
    }

    private void add(Link link, LinkScore score) {
        // A link's ratio is relative to its own rate. Paths compare only on a common one.
        ratio = Math.max(ratio, score.expansionRatio() * bestRateBps / link.rateBps());
        tailRateBps = Math.min(tailRateBps, score.tailRateBps());
    }

    /** Ratios compare as floats, so that the second stage and not a rounding error settles a tie. */
    private static int compare(double ratio, double tailRateBps, PathScore other) {
        int first = Float.compare((float) ratio, (float) other.expansionRatio());
        return first != 0 ? first : Double.compare(other.tailRateBps(), tailRateBps);
    }
}
