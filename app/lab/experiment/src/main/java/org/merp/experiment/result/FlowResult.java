package org.merp.experiment.result;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.merp.experiment.workload.Flow;

/**
 * How one flow fared. A flow that is unfinished or was given up has neither figure.
 *
 * @param fctNanos from the flow's start until the receiver had its last byte
 * @param deliveredBytes the payload that the receiver got, each byte once
 * @param warmUp whether it is left out of the figures
 */
public record FlowResult(
        Flow flow, OptionalLong fctNanos, OptionalDouble expansionRatio, long deliveredBytes, boolean warmUp) {
    /** The ratio is kept to six decimals, as it is stored, so that stored results give the same statistics. */
    public static FlowResult finished(Flow flow, long fctNanos, double aloneNanos) {
        double ratio = Math.round(fctNanos / Math.max(1, aloneNanos) * 1e6) / 1e6;
        return new FlowResult(flow, OptionalLong.of(fctNanos), OptionalDouble.of(ratio), flow.sizeBytes(), false);
    }

    public static FlowResult unfinished(Flow flow) {
        return new FlowResult(flow, OptionalLong.empty(), OptionalDouble.empty(), 0, false);
    }

    /** This result with what is known besides its times. */
    public FlowResult with(long delivered, boolean inWarmUp) {
        return new FlowResult(flow, fctNanos, expansionRatio, isFinished() ? flow.sizeBytes() : delivered, inWarmUp);
    }

    /** When the receiver had the last byte of a flow that finished. */
    public long endNanos() {
        return flow.startNanos() + fctNanos.orElseThrow();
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
