package org.merp.controller.loop;

import org.merp.core.scheduler.FlowStatus;

/**
 * A flow as the latest plan left it.
 *
 * @param name from its SYN; empty if that was not seen
 */
public record NamedFlow(String name, long ageNanos, FlowStatus status) {}
