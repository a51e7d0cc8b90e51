package org.merp.experiment.workload;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.merp.experiment.InputException;
import org.merp.text.QuantityText;
import org.merp.text.UnitParser;
import org.merp.text.UserText;

/**
 * What a user says about a file that the file cannot say itself. Each part that is empty is assumed from the format.
 *
 * @param sizeUnitBytes the bytes that a size of 1 stands for
 * @param timeUnitNanos the time that a start of 1 stands for
 */
public record ReadOptions(
        OptionalLong sizeUnitBytes,
        Optional<BigDecimal> timeUnitNanos,
        Optional<Interpolation> interpolation,
        Optional<Columns> columns) {
    public static final ReadOptions NONE =
            new ReadOptions(OptionalLong.empty(), Optional.empty(), Optional.empty(), Optional.empty());

    /** How sizes are drawn between two points of a distribution. */
    public enum Interpolation {
        LINEAR,
        STEP
    }

    /** Whose layout a flow file of six columns has. */
    public enum Columns {
        HPCC,
        RDMA
    }

    /** Reads a size such as {@code 1460}, {@code 1KB} or {@code MB}. */
    public ReadOptions withSizeUnit(String text) {
        long bytes = UnitParser.bytes(one(text));
        if (bytes < 1) {
            throw new InputException("the size unit must be at least one byte");
        }
        return new ReadOptions(OptionalLong.of(bytes), timeUnitNanos, interpolation, columns);
    }

    /** Reads a time such as {@code us} or {@code 1ms}. */
    public ReadOptions withTimeUnit(String text) {
        BigDecimal nanos = UnitParser.exactNanos(one(text));
        if (nanos.signum() <= 0) {
            throw new InputException("the time unit must be above zero");
        }
        return new ReadOptions(sizeUnitBytes, Optional.of(nanos), interpolation, columns);
    }

    public ReadOptions withInterpolation(String text) {
        return new ReadOptions(
                sizeUnitBytes, timeUnitNanos, Optional.of(UserText.choice(text, Interpolation.class)), columns);
    }

    public ReadOptions withColumns(String text) {
        return new ReadOptions(
                sizeUnitBytes, timeUnitNanos, interpolation, Optional.of(UserText.choice(text, Columns.class)));
    }

    /** The unit that the user gave, or else the format's; either way a note says which. */
    long sizeUnit(long assumedBytes, String assumed, Consumer<String> notes) {
        notes.accept(
                sizeUnitBytes.isPresent()
                        ? "Sizes are in units of " + QuantityText.count(sizeUnitBytes.getAsLong()) + " B, as told."
                        : "Sizes are assumed to be in " + assumed + "; --size-unit changes that.");
        return sizeUnitBytes.orElse(assumedBytes);
    }

    BigDecimal timeUnit(BigDecimal assumedNanos, String assumed, Consumer<String> notes) {
        notes.accept(timeUnitNanos
                .map(nanos -> "Start times are in units of " + QuantityText.time(nanos.doubleValue()) + ", as told.")
                .orElse("Start times are assumed to be in " + assumed + "; --time-unit changes that."));
        return timeUnitNanos.orElse(assumedNanos);
    }

    private static String one(String unit) {
        return unit.matches("[KMGkmg]?i?B|bytes?|[pnuµμm]?s") ? "1" + unit : unit;
    }
}
