package org.merp.text;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.merp.experiment.InputException;

/** Makes what a user wrote fit to be shown in a one-line message. */
public final class UserText {
    private static final int LONGEST_QUOTE = 60;
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    private UserText() {}

    /** The text with nothing left in it that a terminal would act on. */
    public static String printable(Object text) {
        return UNPRINTABLE.matcher(text.toString()).replaceAll("?");
    }

    /** The text in quotes, printable, and cut short if it is long. */
    public static String quote(String text) {
        return "'" + printable(text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text) + "'";
    }

    /** What to tell someone who wrote an unknown word: the known one that is a slip away, or else all of them. */
    public static String suggest(String word, Collection<String> known) {
        String typed = word.substring(0, Math.min(word.length(), LONGEST_QUOTE)).toLowerCase(Locale.ROOT);
        return known.stream()
                .min(Comparator.comparingInt(candidate -> edits(typed, candidate)))
                .filter(nearest -> resembles(typed, nearest))
                .map(nearest -> "did you mean '" + nearest + "'?")
                .orElse("use one of " + String.join(", ", known));
    }

    /** Whether a word is the known one, a slip away from it, or it with something added. */
    public static boolean resembles(String word, String known) {
        return word.startsWith(known) || edits(word, known) <= Math.min(3, (known.length() + 1) / 2);
    }

    /** The file that the text names, from a folder. */
    public static Path path(Path folder, String text) {
        try {
            return folder.resolve(text);
        } catch (InvalidPathException invalid) {
            throw new InputException(quote(text) + " is not a file name in this locale", invalid);
        }
    }

    /** The constant that the text names, in any letter case. */
    public static <E extends Enum<E>> E choice(String text, Class<E> type) {
        Map<String, E> known = new LinkedHashMap<>();
        EnumSet.allOf(type).forEach(constant -> known.put(constant.name().toLowerCase(Locale.ROOT), constant));
        E chosen = known.get(text.toLowerCase(Locale.ROOT));
        if (chosen == null) {
            throw new InputException(quote(text) + " is unknown; " + suggest(text, known.keySet()));
        }
        return chosen;
    }

    private static int edits(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 0; i < a.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 0; j < b.length(); j++) {
                int replaced = diagonal + (a.charAt(i) == b.charAt(j) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.min(replaced, Math.min(row[j], diagonal) + 1);
            }
        }
        return row[b.length()];
    }
}
