package org.merp.experiment.workload;

import java.util.regex.Pattern;
import org.merp.experiment.InputException;
import org.merp.experiment.text.Units;
import org.merp.experiment.text.UserText;

/** Size distributions that are named instead of read from a file. */
public final class Formula {
    private static final Pattern NAMED = Pattern.compile("(?is)(pareto|uniform)(:.*)?");

    private Formula() {}

    /** Whether the text is meant as a formula, well formed or not. */
    public static boolean isFormula(String text) {
        return NAMED.matcher(text).matches();
    }

    /** Reads {@code pareto:SHAPE:MEAN} or {@code uniform:MIN:MAX}. */
    public static SizeDistribution parse(String text) {
        String[] parts = text.split(":", -1);
        if (parts.length != 3) {
            throw new InputException(UserText.quote(text) + " is neither pareto:SHAPE:MEAN nor uniform:MIN:MAX");
        }
        return parts[0].equalsIgnoreCase("pareto")
                ? new ParetoSizes(Units.number(parts[1]).doubleValue(), Units.bytes(parts[2]))
                : new UniformSizes(Units.bytes(parts[1]), Units.bytes(parts[2]));
    }
}
