package org.merp.experiment.workload;

import java.util.OptionalLong;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.text.QuantityText;
import org.merp.text.UserText;

/**
 * One transfer to be made.
 *
 * @param id the user's name for it, unique in its trace
 * @param sizeBytes payload
 * @param deadlineNanos counted from the start
 */
public record Flow(String id, String src, String dst, long sizeBytes, long startNanos, OptionalLong deadlineNanos) {
    /** The size of a full packet, headers included. */
    public static final int PACKET_BYTES = 1500;

    public Flow {
        if (src.equals(dst)) {
            throw new InputException("the flow goes from " + UserText.quote(src) + " to itself");
        }
        if (sizeBytes < 0) {
            throw new InputException("the size is negative: " + sizeBytes);
        }
        InputLimits.check((double) sizeBytes, InputLimits.FLOW_BYTES, "bytes in one flow");
        if (startNanos < 0) {
            throw new InputException("the start time is negative");
        }
        if (startNanos > InputLimits.TIME_NANOS) {
            throw new InputException("the start time is past the limit of "
                    + QuantityText.exactTime(InputLimits.TIME_NANOS) + "; count time from the start of the run");
        }
        long deadline = deadlineNanos.orElse(1);
        if (deadline <= 0 || deadline > InputLimits.TIME_NANOS) {
            throw new InputException("the deadline must be above zero, within the limit of "
                    + QuantityText.exactTime(InputLimits.TIME_NANOS) + ", or left empty");
        }
    }

    /** A flow with no deadline. */
    public Flow(String id, String src, String dst, long sizeBytes, long startNanos) {
        this(id, src, dst, sizeBytes, startNanos, OptionalLong.empty());
    }
}
