package org.merp.testbed.traffic;

import java.util.List;

/**
 * One flow of a trace, as the agent is told of it.
 *
 * @param startNanos counted from the start of the trace
 * @param deadlineNanos counted from the flow's start; 0 for none
 */
public record FlowAssignment(
        String src, String dst, long sizeBytes, long startNanos, long deadlineNanos, List<Integer> after) {
    /** One that waits for no other flow. The others are known by their place in the trace. */
    public FlowAssignment(String src, String dst, long sizeBytes, long startNanos, long deadlineNanos) {
        this(src, dst, sizeBytes, startNanos, deadlineNanos, List.of());
    }
}
