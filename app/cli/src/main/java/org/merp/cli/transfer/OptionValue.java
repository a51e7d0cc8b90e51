package org.merp.cli.transfer;

import java.util.function.Supplier;
import org.merp.experiment.InputException;

/** Puts an option's name in front of whatever is wrong with its value. */
final class OptionValue {
    private OptionValue() {}

    static <T> T read(String option, Supplier<T> reader) {
        try {
            return reader.get();
        } catch (InputException | IllegalArgumentException invalid) {
            throw new InputException(option + ": " + invalid.getMessage(), invalid);
        }
    }
}
