package org.merp.control.loop;

import org.merp.core.scheduler.FlowStatus;

/** A flow as the latest plan left it. The name is from its SYN, and empty if that was not seen. */
public final class NamedFlow {
    private final String name;
    private final long ageNanos;
    private final FlowStatus status;

    public NamedFlow(String name, long ageNanos, FlowStatus status) {
        this.name = name;
        this.ageNanos = ageNanos;
        this.status = status;
    }

    public String name() {
        return name;
    }

    public long ageNanos() {
        return ageNanos;
    }

    public FlowStatus status() {
        return status;
    }
}
