package org.merp.testbed.traffic;

/**
 * One flow of a trace, as the agent is told of it.
 *
 * @param startNanos counted from the start of the trace
 * @param deadlineNanos counted from the flow's start; 0 for none
 */
public record FlowAssignment(String src, String dst, long sizeBytes, long startNanos, long deadlineNanos) {}
