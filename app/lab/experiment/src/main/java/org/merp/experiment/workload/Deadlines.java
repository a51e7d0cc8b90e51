package org.merp.experiment.workload;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.text.QuantityText;
import org.merp.text.UnitParser;
import org.merp.text.UserText;

/** A distribution of deadlines, each counted from its flow's start. */
public final class Deadlines {
    private static final String FORMS = "TIME, uniform:MIN:MAX, exponential:MEAN[:FLOOR] or alone:MULTIPLE[:MAX]";
    private static final int LARGEST_MULTIPLE = 1_000_000;

    private final String text;
    private final DoubleUnaryOperator atQuantile;
    private final boolean timesAlone;

    private Deadlines(String text, DoubleUnaryOperator atQuantile, boolean timesAlone) {
        this.text = text;
        this.atQuantile = atQuantile;
        this.timesAlone = timesAlone;
    }

    /**
     * Reads a time, {@code constant:TIME}, {@code uniform:MIN:MAX}, {@code exponential:MEAN[:FLOOR]}, or
     * {@code alone:MULTIPLE[:MAX]} for a multiple of the flow's time alone.
     */
    public static Deadlines parse(String text) {
        String[] parts = text.split(":", -1);
        String last = parts[parts.length - 1];
        String form = parts.length == 1 ? "constant/1" : parts[0].toLowerCase(Locale.ROOT) + "/" + (parts.length - 1);
        return switch (form) {
            case "constant/1" -> new Deadlines(text, between(nanos(last), nanos(last)), false);
            case "uniform/2" -> new Deadlines(text, between(nanos(parts[1]), nanos(last)), false);
            case "exponential/1" -> new Deadlines(text, exponential(nanos(last), 0), false);
            case "exponential/2" -> new Deadlines(text, exponential(nanos(parts[1]), nanos(last)), false);
            case "alone/1", "alone/2" -> new Deadlines(text, between(multiple(parts[1]), multiple(last)), true);
            default -> throw new InputException(UserText.quote(text) + " is none of " + FORMS);
        };
    }

    /**
     * Gives each flow that has no deadline one, with the given probability. The draws are apart from those of
     * {@link TraceGenerator}, and a greater share keeps the deadlines of a smaller one.
     */
    public List<Flow> assign(List<Flow> flows, double share, long seed, ToDoubleFunction<Flow> aloneNanos) {
        SplittableRandom random = new SplittableRandom(seed).split();
        List<Flow> assigned = new ArrayList<>(flows.size());
        for (Flow flow : flows) {
            boolean chosen = random.nextDouble() < share;
            double drawn = atQuantile.applyAsDouble(random.nextDouble());
            if (chosen && flow.deadlineNanos().isEmpty()) {
                double nanos = Math.ceil(timesAlone ? drawn * aloneNanos.applyAsDouble(flow) : drawn);
                OptionalLong deadline = OptionalLong.of(Math.max(1, Math.min(InputLimits.TIME_NANOS, (long) nanos)));
                assigned.add(new Flow(
                        flow.id(),
                        flow.src(),
                        flow.dst(),
                        flow.sizeBytes(),
                        flow.startNanos(),
                        deadline,
                        flow.after(),
                        flow.coflow()));
            } else {
                assigned.add(flow);
            }
        }
        return Collections.unmodifiableList(assigned);
    }

    /** As the user wrote it. */
    @Override
    public String toString() {
        return text;
    }

    private static DoubleUnaryOperator between(double min, double max) {
        if (max < min) {
            throw new InputException("the greatest deadline is below the least");
        }
        return quantile -> min + quantile * (max - min);
    }

    /** A draw under the floor is raised to it, as in the PDQ paper. */
    private static DoubleUnaryOperator exponential(double meanNanos, double floorNanos) {
        return quantile -> Math.max(floorNanos, -meanNanos * StrictMath.log(1 - quantile));
    }

    private static double nanos(String text) {
        long nanos = UnitParser.nanos(text);
        if (nanos <= 0 || nanos > InputLimits.TIME_NANOS) {
            throw new InputException("a deadline must be above zero and within the limit of "
                    + QuantityText.exactTime(InputLimits.TIME_NANOS) + ", and " + UserText.quote(text) + " is not");
        }
        return (double) nanos;
    }

    private static double multiple(String text) {
        double multiple = UnitParser.number(text).doubleValue();
        if (multiple < 1 || multiple > LARGEST_MULTIPLE) {
            throw new InputException("a multiple of the time alone must be from 1 to "
                    + QuantityText.count(LARGEST_MULTIPLE) + ", and " + UserText.quote(text) + " is not");
        }
        return multiple;
    }
}
