package org.merp.core.route;

import org.merp.core.network.Path;

/** MEMR's two scores for one candidate path. */
public final class PathScore {
    private final Path path;
    private final double expansionRatio;
    private final double tailRateBps;

    PathScore(Path path, double expansionRatio, double tailRateBps) {
        this.path = path;
        this.expansionRatio = expansionRatio;
        this.tailRateBps = tailRateBps;
    }

    public Path path() {
        return path;
    }

    /** The first stage, GPE: lower is better. */
    public double expansionRatio() {
        return expansionRatio;
    }

    /** The second stage, GMER: higher is better. */
    public double tailRateBps() {
        return tailRateBps;
    }
}
