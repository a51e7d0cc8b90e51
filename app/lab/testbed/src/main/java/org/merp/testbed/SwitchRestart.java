package org.merp.testbed;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.merp.experiment.InputException;
import org.merp.text.QuantityText;
import org.merp.text.UnitParser;
import org.merp.text.UserText;

/** A switch is killed, and starts again with no program and no entries. */
public record SwitchRestart(String name, long atNanos) {
    private static final Pattern FORM = Pattern.compile("(\\w+)@([^-].*)");

    /** Reads {@code NAME@TIME}, as in {@code c1@2s}. */
    public static SwitchRestart parse(String text) {
        Matcher parts = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            throw new InputException(UserText.quote(text) + " is not NAME@TIME, as in c1@2s");
        }
        return new SwitchRestart(parts.group(1), UnitParser.nanos(parts.group(2)));
    }

    @Override
    public String toString() {
        return name + "@" + QuantityText.exactTime(atNanos);
    }
}
