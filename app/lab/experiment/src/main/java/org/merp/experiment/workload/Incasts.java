package org.merp.experiment.workload;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.text.UnitParser;
import org.merp.text.UserText;

/**
 * Bursts in which several hosts each send to one at the same instant, mixed into generated traffic.
 *
 * @param share their part of the load
 */
public record Incasts(int senders, long sizeBytes, double share) {
    private static final long SALT = 0x696e63617374L;

    /** Reads {@code SENDERS:SIZE:SHARE}. */
    public static Incasts parse(String text) {
        String[] parts = text.split(":", -1);
        if (parts.length != 3) {
            throw new InputException(UserText.quote(text) + " is not SENDERS:SIZE:SHARE, as in 30:500KB:0.07");
        }
        long senders = UnitParser.whole(parts[0]);
        long sizeBytes = UnitParser.bytes(parts[1]);
        double share = UnitParser.number(parts[2]).doubleValue();
        if (senders < 1 || senders >= InputLimits.HOSTS || sizeBytes < 1 || !(share > 0 && share < 1)) {
            throw new InputException("an incast needs senders, a size, and a share of the load above 0 and below 1");
        }
        InputLimits.check((double) sizeBytes, InputLimits.FLOW_BYTES, "bytes in one flow");
        return new Incasts((int) senders, sizeBytes, share);
    }

    /**
     * A trace with incasts added as a Poisson process, each a coflow, in order of start.
     *
     * @param flowGapNanos the mean time between flows of {@link #sizeBytes} that would make up their share
     */
    public List<Flow> mixInto(
            List<Flow> background, List<String> sources, List<String> destinations, double flowGapNanos, long seed) {
        SplittableRandom random = new SplittableRandom(seed ^ SALT);
        long endNanos = background.get(background.size() - 1).startNanos();
        List<Flow> flows = new ArrayList<>(background);
        double nowNanos = 0;
        for (int number = 1; ; number++) {
            nowNanos -= flowGapNanos * senders * StrictMath.log(1 - random.nextDouble());
            if (nowNanos > endNanos) {
                flows.sort(Comparator.comparingLong(Flow::startNanos));
                return Collections.unmodifiableList(flows);
            }
            String destination = destinations.get(random.nextInt(destinations.size()));
            List<String> others = new ArrayList<>(sources);
            others.remove(destination);
            for (int sender = 0; sender < senders; sender++) {
                Collections.swap(others, sender, random.nextInt(sender, others.size()));
                String coflow = "incast-" + number;
                flows.add(new Flow(
                                coflow + "_" + (sender + 1),
                                others.get(sender),
                                destination,
                                sizeBytes,
                                Math.round(nowNanos))
                        .inJob(List.of(), coflow));
            }
        }
    }

    /** The form that {@link #parse} reads. */
    @Override
    public String toString() {
        return senders + ":" + sizeBytes + ":" + share;
    }
}
