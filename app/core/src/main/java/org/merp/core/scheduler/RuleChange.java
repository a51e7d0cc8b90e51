package org.merp.core.scheduler;

import java.util.Optional;
import org.merp.core.flow.FlowKey;

/** A flow's rule appears, changes or goes. At least one side is present. */
public final class RuleChange {
    private final FlowRule before;
    private final FlowRule after;

    RuleChange(FlowRule before, FlowRule after) {
        this.before = before;
        this.after = after;
    }

    public FlowKey key() {
        return (after != null ? after : before).key();
    }

    public Optional<FlowRule> before() {
        return Optional.ofNullable(before);
    }

    public Optional<FlowRule> after() {
        return Optional.ofNullable(after);
    }

    @Override
    public String toString() {
        return before + " => " + after;
    }
}
