package org.merp.experiment.result;

import java.util.List;
import java.util.Map;

/**
 * The counters in which a simulation says how it used the network, and what follows from them. They cover its
 * <i>window</i>: from the end of the warm-up until generated flows stop arriving or the run is stopped.
 */
public record NetworkUse(List<FlowResult> flows, Map<String, Long> counters) {
    public static final String PEAK_QUEUE = "window_peak_queue_bytes";
    public static final String MEAN_QUEUE = "window_mean_queue_bytes";
    static final String LENGTH = "window_nanos";
    static final String OFFERED = "window_offered_bytes";
    static final String DELIVERED = "window_delivered_bytes";
    static final String STOPPED = "window_stop_nanos";

    /** Whether a counter is one of these, which make no sense as sums. */
    public static boolean owns(String counter) {
        return counter.startsWith("window_");
    }

    /** NaN if it is not there. */
    double counter(String name) {
        return counters.containsKey(name) ? counters.get(name) : Double.NaN;
    }

    /** With no window, from the first start to the last end. */
    double goodputBps() {
        if (counters.containsKey(LENGTH)) {
            return counter(DELIVERED) * 8e9 / counter(LENGTH);
        }
        long fromNanos =
                flows.stream().mapToLong(flow -> flow.flow().startNanos()).min().orElse(0);
        long untilNanos = flows.stream()
                .filter(FlowResult::isFinished)
                .mapToLong(FlowResult::endNanos)
                .max()
                .orElse(0);
        double bytes = flows.stream()
                .filter(FlowResult::isFinished)
                .mapToDouble(FlowResult::deliveredBytes)
                .sum();
        return untilNanos > fromNanos ? bytes * 8e9 / (untilNanos - fromNanos) : Double.NaN;
    }

    double deliveredShare() {
        return counter(OFFERED) > 0 ? counter(DELIVERED) / counter(OFFERED) : Double.NaN;
    }

    /** Of the endless flows that started, each over its own lifetime. */
    SortedSample endlessGoodputsBps() {
        return new SortedSample(flows.stream()
                .filter(flow -> flow.flow().isEndless() && flow.flow().startNanos() < counter(STOPPED))
                .mapToDouble(flow -> flow.deliveredBytes()
                        * 8e9
                        / (counter(STOPPED) - flow.flow().startNanos())));
    }
}
