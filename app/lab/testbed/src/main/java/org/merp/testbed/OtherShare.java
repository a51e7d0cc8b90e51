package org.merp.testbed;

import org.merp.experiment.InputException;
import org.merp.text.UnitParser;

/** The part of each link that is kept for traffic other than MERP's, while MERP wants the rest. */
public record OtherShare(double fraction) {
    public static final OtherShare HALF = new OtherShare(0.5);

    public OtherShare {
        if (!(fraction >= 0.01 && fraction <= 0.99)) {
            throw new InputException("the share must be from 0.01 to 0.99, so that neither side can starve the other");
        }
    }

    /** Reads a number such as {@code 0.25}. */
    public static OtherShare parse(String text) {
        return new OtherShare(UnitParser.number(text.strip()).doubleValue());
    }
}
