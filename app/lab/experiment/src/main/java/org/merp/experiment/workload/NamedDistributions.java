package org.merp.experiment.workload;

import java.util.regex.Pattern;
import org.merp.experiment.InputException;
import org.merp.text.UnitParser;
import org.merp.text.UserText;

/** Size distributions that are named instead of read from a file. */
public final class NamedDistributions {
    private static final Pattern NAMED = Pattern.compile("(?is)(pareto|uniform)(:.*)?");

    private NamedDistributions() {}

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
                ? new ParetoSizes(UnitParser.number(parts[1]).doubleValue(), UnitParser.bytes(parts[2]))
                : new UniformSizes(UnitParser.bytes(parts[1]), UnitParser.bytes(parts[2]));
    }
}
