package org.merp.cli;

import org.merp.experiment.InputException;
import org.merp.text.UnitParser;
import org.merp.text.UserText;
import org.merp.transport.wire.Header;

/** Reads a link's rate, which must fit the header's rate fields. */
public final class LinkRateParser {
    private LinkRateParser() {}

    /** A refusal calls the rate by the {@code subject}. */
    public static long parse(String text, String subject) {
        long rateBps;
        try {
            rateBps = UnitParser.rateBps(text);
        } catch (InputException refused) {
            throw new InputException(subject + ": " + refused.getMessage(), refused);
        }
        if (rateBps < 1000 || rateBps > Header.MAX_KBPS * 1000) {
            throw new InputException(subject + " must be from 1K to 4T, not " + UserText.quote(text));
        }
        return rateBps;
    }
}
