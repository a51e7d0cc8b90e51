package org.merp.cli.transfer;

import java.time.Duration;
import java.util.function.Supplier;
import org.merp.experiment.InputException;
import org.merp.text.UnitParser;
import org.merp.text.UserText;

/** Puts an option's name in front of whatever is wrong with its value. */
final class OptionValue {
    private OptionValue() {}

    static long withinADay(String time) {
        long nanos = UnitParser.nanos(time);
        if (nanos > Duration.ofDays(1).toNanos()) {
            throw new InputException(UserText.quote(time) + " is past the limit of a day");
        }
        return nanos;
    }

    static <T> T read(String option, Supplier<T> reader) {
        try {
            return reader.get();
        } catch (InputException | IllegalArgumentException invalid) {
            throw new InputException(option + ": " + invalid.getMessage(), invalid);
        }
    }
}
