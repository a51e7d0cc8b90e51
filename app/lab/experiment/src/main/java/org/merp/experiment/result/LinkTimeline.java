package org.merp.experiment.result;

import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Who used one link during a stretch of a run, in bins of equal length.
 *
 * @param link as in {@code c1>e2}
 * @param lanes the flows that sent the most, in order of start
 * @param otherBytes in each bin, from all other flows together
 */
public record LinkTimeline(
        String link, long rateBps, long fromNanos, long binNanos, List<Lane> lanes, List<Long> otherBytes) {
    public LinkTimeline {
        int bins = otherBytes.size();
        if (rateBps <= 0
                || binNanos <= 0
                || bins == 0
                || lanes.stream()
                        .anyMatch(lane -> lane.flowIndex() < 0 || lane.bytes().size() != bins)) {
            throw new IllegalArgumentException("a timeline needs a rate, and the same bins in every lane");
        }
    }

    LinkTimeline renumbered(IntUnaryOperator place) {
        List<Lane> moved = lanes.stream()
                .map(lane -> new Lane(place.applyAsInt(lane.flowIndex()), lane.bytes()))
                .toList();
        return new LinkTimeline(link, rateBps, fromNanos, binNanos, moved, otherBytes);
    }

    /**
     * One flow's wire bytes in each bin.
     *
     * @param flowIndex its place in order of start
     */
    public record Lane(int flowIndex, List<Long> bytes) {}
}
