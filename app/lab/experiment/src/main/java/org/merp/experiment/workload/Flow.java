package org.merp.experiment.workload;

import java.util.List;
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
 * @param after the ids of the flows that must end before it starts
 * @param coflow the name of the group that it belongs to; empty for none
 */
public record Flow(
        String id,
        String src,
        String dst,
        long sizeBytes,
        long startNanos,
        OptionalLong deadlineNanos,
        List<String> after,
        String coflow) {
    /** The size of a full packet, headers included. */
    public static final int PACKET_BYTES = 1500;

    /** The size of a flow that sends until the run is stopped. */
    public static final long ENDLESS_BYTES = 1_000_000_000_000L;

    public Flow {
        after = List.copyOf(after);
        if (src.equals(dst)) {
            throw new InputException("the flow goes from " + UserText.quote(src) + " to itself");
        }
        if (sizeBytes < 0) {
            throw new InputException("the size is negative: " + sizeBytes);
        }
        if (sizeBytes != ENDLESS_BYTES) {
            InputLimits.check((double) sizeBytes, InputLimits.FLOW_BYTES, "bytes in one flow");
        }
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

    /** A flow that waits for no other and is in no coflow. */
    public Flow(String id, String src, String dst, long sizeBytes, long startNanos, OptionalLong deadlineNanos) {
        this(id, src, dst, sizeBytes, startNanos, deadlineNanos, List.of(), "");
    }

    public boolean isEndless() {
        return sizeBytes == ENDLESS_BYTES;
    }

    /** This flow with another start. */
    public Flow startingAt(long nanos) {
        return nanos == startNanos ? this : new Flow(id, src, dst, sizeBytes, nanos, deadlineNanos, after, coflow);
    }

    /** This flow between other hosts. */
    public Flow between(String source, String destination) {
        return source.equals(src) && destination.equals(dst)
                ? this
                : new Flow(id, source, destination, sizeBytes, startNanos, deadlineNanos, after, coflow);
    }

    /** This flow as a part of a job. */
    public Flow inJob(List<String> awaited, String group) {
        return new Flow(id, src, dst, sizeBytes, startNanos, deadlineNanos, awaited, group);
    }
}
