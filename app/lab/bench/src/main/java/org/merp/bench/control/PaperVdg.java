package org.merp.bench.control;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.merp.core.rate.FlowDemand;

/** The yardstick: Algorithm 2 as the paper prints it, which scans every unplaced flow for each place. */
final class PaperVdg {
    /** All that the production VDG works out for a flow, so that the two do the same work. */
    record Place<T>(T flow, long virtualDeadlineNanos, double expansionRatio, double expectedRateBps) {}

    private PaperVdg() {}

    static <T extends FlowDemand> List<Place<T>> schedule(Collection<T> flows, long rateBps, long nowNanos) {
        List<T> unplaced = new ArrayList<>(flows);
        List<Place<T>> places = new ArrayList<>(unplaced.size());
        double bytesPerNano = rateBps / 8e9;
        double totalBytes = 0;
        for (T flow : unplaced) {
            totalBytes += flow.remainingBytes();
        }
        while (!unplaced.isEmpty()) {
            int last = 0;
            double least = Double.POSITIVE_INFINITY;
            for (int i = 0; i < unplaced.size(); i++) {
                T flow = unplaced.get(i);
                double ratio = ((nowNanos - flow.arrivalNanos()) * bytesPerNano + totalBytes) / flow.sizeBytes();
                if (ratio <= least) {
                    least = ratio;
                    last = i;
                }
            }
            T flow = unplaced.remove(last);
            places.add(new Place<>(flow, nowNanos + Math.round(totalBytes / bytesPerNano), least, rateBps / least));
            totalBytes = Math.max(0, totalBytes - flow.remainingBytes());
        }
        Collections.reverse(places);
        return places;
    }
}
