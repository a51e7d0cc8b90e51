package org.merp.inspect.observed;

import java.time.Instant;
import org.merp.core.flow.ExpansionRatio;

/** A flow that is over, as it was last seen. */
public final class EndedFlow {
    /** How a flow ended. */
    public enum Outcome {
        /** All its data arrived, by its deadline if it had one. */
        COMPLETED,
        /** All its data arrived, after its deadline. */
        LATE,
        /** It stopped because it could not meet its deadline. */
        GIVEN_UP,
        /** Its sender stopped for another reason. */
        ABANDONED,
        /** Its reports stopped for good, and no FIN was seen. */
        LOST;

        public boolean isDelivered() {
            return this == COMPLETED || this == LATE;
        }
    }

    private static final int PACKET_BYTES = 1500;

    public final ObservedFlow flow;
    public final Outcome outcome;
    public final long atNanos;
    public final Instant time;

    EndedFlow(ObservedFlow flow, Outcome outcome, long atNanos, Instant time) {
        this.flow = new ObservedFlow(flow);
        this.outcome = outcome;
        this.atNanos = atNanos;
        this.time = time;
    }

    /** Its completion time, divided by the time that it would need alone. NaN unless it was delivered on a path. */
    public double expansionRatio() {
        return outcome.isDelivered() && flow.path != null
                ? flow.report.ageNanos()
                        / ExpansionRatio.aloneNanos(flow.path, flow.report.sizeBytes(), PACKET_BYTES, 0)
                : Double.NaN;
    }
}
