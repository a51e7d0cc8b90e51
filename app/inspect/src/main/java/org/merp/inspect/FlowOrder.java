package org.merp.inspect;

import java.util.Comparator;
import java.util.function.ToDoubleFunction;

/** The orders that a query's {@code sort} can name. */
final class FlowOrder {
    private FlowOrder() {}

    /** Least first, or greatest first after a minus sign. Either way, flows with no such figure come last. */
    static Comparator<ShownFlow> named(String sort) {
        boolean descending = sort.startsWith("-");
        ToDoubleFunction<ShownFlow> figure = figure(descending ? sort.substring(1) : sort);
        return Comparator.comparingDouble(flow -> (descending ? -1 : 1) * figure.applyAsDouble(flow));
    }

    /** NaN, which sorts after every number, for none. */
    private static ToDoubleFunction<ShownFlow> figure(String name) {
        switch (name) {
            case "age":
                return flow -> (double) -flow.seen.arrivalNanos();
            case "size":
                return flow -> (double) flow.report().sizeBytes();
            case "left":
                return flow -> (double) flow.report().remainingBytes();
            case "ratio":
                return ShownFlow::plannedRatio;
            case "rate":
                return flow -> flow.measuredBps().isPresent()
                        ? (double) flow.measuredBps().getAsLong()
                        : Double.NaN;
            case "deadline":
                return flow -> flow.report().deadlineNanos() == 0
                        ? Double.NaN
                        : (double) flow.seen.arrivalNanos()
                                + (double) flow.report().deadlineNanos();
            default:
                throw new QueryRefusal(
                        QueryRefusal.BAD_QUERY,
                        "sort must be age, size, left, rate, ratio or deadline, not '" + name + "'");
        }
    }
}
