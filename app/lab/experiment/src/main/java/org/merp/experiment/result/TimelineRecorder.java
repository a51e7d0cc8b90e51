package org.merp.experiment.result;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.merp.core.network.Link;

/**
 * Gathers a {@link LinkTimeline} during one run, from one thread. Times count from the start of the run. Whatever lies
 * outside the watched stretch is ignored at almost no cost, so a runner can report every data packet on the link.
 */
public final class TimelineRecorder {
    private static final int LANES = 24;

    private final TimelineChoice watch;
    private final Map<Integer, Map<Integer, Double>> bytesByFlowAndBin = new TreeMap<>();

    // A flow's packets come in runs, which are summed before they are filed.
    private int heldFlow = -1;
    private int heldBin;
    private double heldBytes;

    TimelineRecorder(TimelineChoice watch) {
        this.watch = watch;
    }

    /** A packet of the flow at this place in the trace went onto the link. */
    public void add(int flowIndex, long nowNanos, long wireBytes) {
        if (nowNanos >= watch.fromNanos() && nowNanos < watch.untilNanos()) {
            addToBin(flowIndex, bin(nowNanos), (double) wireBytes);
        }
    }

    /** A flow's bytes crossed the link evenly over an interval, as in a fluid model or between two samples. */
    public void add(int flowIndex, long fromNanos, long untilNanos, double wireBytes) {
        if (untilNanos <= fromNanos) {
            add(flowIndex, fromNanos, Math.round(wireBytes));
            return;
        }
        long endNanos = Math.min(untilNanos, watch.untilNanos());
        long atNanos = Math.max(fromNanos, watch.fromNanos());
        while (atNanos < endNanos) {
            int bin = bin(atNanos);
            long nextNanos = Math.min(endNanos, watch.fromNanos() + (bin + 1) * watch.binNanos());
            addToBin(flowIndex, bin, wireBytes * (nextNanos - atNanos) / (untilNanos - fromNanos));
            atNanos = nextNanos;
        }
    }

    public LinkTimeline timeline() {
        flush();
        Map<Integer, Double> totals = new TreeMap<>();
        bytesByFlowAndBin.forEach((flow, bins) -> totals.put(
                flow, bins.values().stream().mapToDouble(bytes -> bytes).sum()));
        Set<Integer> largest = totals.keySet().stream()
                .sorted(Comparator.comparing(flow -> -totals.get(flow)))
                .limit(LANES)
                .collect(Collectors.toSet());
        List<LinkTimeline.Lane> lanes = new ArrayList<>();
        Map<Integer, Double> others = new HashMap<>();
        bytesByFlowAndBin.forEach((flow, bins) -> {
            if (largest.contains(flow)) {
                lanes.add(new LinkTimeline.Lane(flow, dense(bins)));
            } else {
                bins.forEach((bin, bytes) -> others.merge(bin, bytes, Double::sum));
            }
        });
        Link link = watch.link();
        return new LinkTimeline(
                link.toString(), link.rateBps(), watch.fromNanos(), watch.binNanos(), lanes, dense(others));
    }

    private int bin(long nanos) {
        return (int) ((nanos - watch.fromNanos()) / watch.binNanos());
    }

    private void addToBin(int flowIndex, int bin, double bytes) {
        if (flowIndex != heldFlow || bin != heldBin) {
            flush();
            heldFlow = flowIndex;
            heldBin = bin;
        }
        heldBytes += bytes;
    }

    private void flush() {
        if (heldFlow >= 0) {
            bytesByFlowAndBin.computeIfAbsent(heldFlow, flow -> new HashMap<>()).merge(heldBin, heldBytes, Double::sum);
        }
        heldFlow = -1;
        heldBytes = 0;
    }

    private static List<Long> dense(Map<Integer, Double> bins) {
        return IntStream.range(0, TimelineChoice.BINS)
                .mapToObj(bin -> Math.round(bins.getOrDefault(bin, 0.0)))
                .toList();
    }
}
