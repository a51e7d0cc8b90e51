package org.merp.bench.control;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.merp.core.rate.FlowDemand;

/** One link's flows at time 0, in no order: heavy-tailed sizes, part sent, and waits as long as the backlog. */
final class RandomLinkFlows {
    static final long RATE_BPS = 10_000_000_000L;

    private static final double MEAN_BYTES = 1_500_000;

    record Row(double sizeBytes, double remainingBytes, long arrivalNanos) implements FlowDemand {}

    private RandomLinkFlows() {}

    static List<Row> random(int flows, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double backlogNanos = flows * MEAN_BYTES * 8e9 / RATE_BPS;
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < flows; i++) {
            double sizeBytes = (double) paretoBytes(random, MEAN_BYTES);
            rows.add(new Row(
                    sizeBytes, Math.ceil(sizeBytes * random.nextDouble()), -(long) random.nextDouble(backlogNanos)));
        }
        return rows;
    }

    /** The paper's sizes: Pareto of shape 2. */
    static long paretoBytes(SplittableRandom random, double meanBytes) {
        return Math.round(meanBytes / 2 / Math.sqrt(1 - random.nextDouble()));
    }
}
