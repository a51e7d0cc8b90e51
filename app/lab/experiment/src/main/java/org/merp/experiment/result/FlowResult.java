package org.merp.experiment.result;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.merp.experiment.workload.Flow;

/**
 * How one flow fared. A flow that is unfinished or was given up has neither figure.
 *
 * @param fctNanos from the flow's start until the receiver had its last byte
 */
public record FlowResult(Flow flow, OptionalLong fctNanos, OptionalDouble expansionRatio) {
    /** The ratio is kept to six decimals, as it is stored, so that stored results give the same statistics. */
    public static FlowResult finished(Flow flow, long fctNanos, double aloneNanos) {
        double ratio = Math.round(fctNanos / Math.max(1, aloneNanos) * 1e6) / 1e6;
        return new FlowResult(flow, OptionalLong.of(fctNanos), OptionalDouble.of(ratio));
    }

    public static FlowResult unfinished(Flow flow) {
        return new FlowResult(flow, OptionalLong.empty(), OptionalDouble.empty());
    }

    public boolean isFinished() {
        return fctNanos.isPresent();
    }

    /** Whether the flow finished by its deadline; empty if it had none. */
    public Optional<Boolean> met() {
        return flow.deadlineNanos().isEmpty()
                ? Optional.empty()
                : Optional.of(isFinished()
                        && fctNanos.getAsLong() <= flow.deadlineNanos().getAsLong());
    }
}
