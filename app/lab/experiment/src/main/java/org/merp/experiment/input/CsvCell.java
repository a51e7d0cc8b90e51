package org.merp.experiment.input;

import java.util.regex.Pattern;

/** Keeps a user's text as text in a CSV file that a spreadsheet may open. */
public final class CsvCell {
    /** What a spreadsheet would run as a formula, and the apostrophe that marks it as text. */
    private static final Pattern NEEDS_MARK = Pattern.compile("(?s)\\s*[=+@'-].*|[\t\r].*");

    private CsvCell() {}

    public static String asText(String text) {
        return NEEDS_MARK.matcher(text).matches() ? "'" + text : text;
    }

    /** The reverse of {@link #asText}. */
    public static String unmarked(String text) {
        return text.startsWith("'") ? text.substring(1) : text;
    }
}
