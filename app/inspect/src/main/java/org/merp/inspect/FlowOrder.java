package org.merp.inspect;

import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import org.merp.core.scheduler.FlowStatus;

/** The orders that a query's {@code sort} can name. */
final class FlowOrder {
    private FlowOrder() {}

    /** Least first, or greatest first after a minus sign. Either way, flows with no such figure come last. */
    static Comparator<FlowStatus> named(String sort) {
        boolean descending = sort.startsWith("-");
        ToDoubleFunction<FlowStatus> figure = figure(descending ? sort.substring(1) : sort);
        return Comparator.comparingDouble(flow -> (descending ? -1 : 1) * figure.applyAsDouble(flow));
    }

    /** NaN, which sorts after every number, for none. */
    private static ToDoubleFunction<FlowStatus> figure(String name) {
        switch (name) {
            case "age":
                return flow -> (double) -flow.arrivalNanos();
            case "size":
                return flow -> (double) flow.report().sizeBytes();
            case "left":
                return flow -> (double) flow.remainingBytes();
            case "ratio":
                return flow -> FlowState.of(flow).isPlanned() ? flow.expansionRatio() : Double.NaN;
            case "deadline":
                return flow -> flow.report().deadlineNanos() == 0
                        ? Double.NaN
                        : (double) flow.arrivalNanos() + (double) flow.report().deadlineNanos();
            default:
                throw new QueryRefusal(
                        QueryRefusal.BAD_QUERY, "sort must be age, size, left, ratio or deadline, not '" + name + "'");
        }
    }
}
