package org.merp.testbed;

import java.util.Locale;
import java.util.Optional;
import org.merp.core.scheduler.Policy;

/** What the testbed can run. */
enum TestbedScheme {
    MERP,
    PDQ,
    PEQ,
    MCP,
    TCP;

    /** By which the controller schedules the flows. Empty if it only lays the ECMP routes. */
    Optional<Policy> policy() {
        return switch (this) {
            case MERP -> Optional.of(Policy.MERP);
            case PDQ -> Optional.of(Policy.PDQ);
            case PEQ -> Optional.of(Policy.PEQ);
            case MCP, TCP -> Optional.empty();
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
