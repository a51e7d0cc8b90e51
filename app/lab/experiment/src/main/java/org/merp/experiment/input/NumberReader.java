package org.merp.experiment.input;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.merp.experiment.InputException;
import org.merp.text.UnitParser;
import org.merp.text.UserText;

/**
 * Reads one file's numbers, whichever of point and comma it uses for decimals and whatever groups its thousands. A
 * number such as {@code 1.234} can be read both ways. The file's other numbers settle it, or else it is refused.
 */
public final class NumberReader {
    private static final Pattern EITHER_WAY = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern GROUPED =
            Pattern.compile("([+-]?[1-9]\\d{0,2}([., '’_])\\d{3}(?:\\2\\d{3}){0,9})((?!\\2)[.,]\\d+)?");

    private final Supplier<Stream<String>> cells;
    private final boolean pointByDefault;
    private Set<Character> marks;

    /**
     * Reads nothing yet.
     *
     * @param cells all of the file's numbers; asked for once at most
     * @param pointByDefault whether the file's format implies a decimal point when no number shows one
     */
    public NumberReader(Supplier<Stream<String>> cells, boolean pointByDefault) {
        this.cells = cells;
        this.pointByDefault = pointByDefault;
    }

    /** Whether the text is a number in some spelling. */
    public static boolean isNumber(String text) {
        return UnitParser.isNumber(text.replace(',', '.'))
                || GROUPED.matcher(text).matches();
    }

    public BigDecimal read(String text) {
        if (isPlain(text)) {
            return new BigDecimal(text);
        }
        if (EITHER_WAY.matcher(text).matches()) {
            char decimal = decimalMark(text);
            return new BigDecimal(text.replace(decimal == '.' ? "," : ".", "").replace(',', '.'));
        }
        String plain = text.replace(',', '.');
        if (UnitParser.isNumber(plain)) {
            return new BigDecimal(plain);
        }
        Matcher grouped = GROUPED.matcher(text);
        if (grouped.matches()) {
            String fraction =
                    grouped.group(3) == null ? "" : "." + grouped.group(3).substring(1);
            return UnitParser.number(grouped.group(1).replace(grouped.group(2), "") + fraction);
        }
        throw new InputException(UserText.quote(text) + " is not a number");
    }

    /** Digits with at most a point that cannot be grouping them: nearly every cell, told without a pattern. */
    private static boolean isPlain(String text) {
        int point = text.indexOf('.');
        for (int i = 0; i < text.length(); i++) {
            if (i != point && (text.charAt(i) < '0' || text.charAt(i) > '9')) {
                return false;
            }
        }
        return !text.isEmpty() && text.length() < 40 && (point < 0 || (point > 0 && point != text.length() - 4));
    }

    private char decimalMark(String text) {
        if (marks == null) {
            marks = cells.get().flatMap(cell -> markShownBy(cell).stream()).collect(Collectors.toSet());
        }
        if (marks.size() == 1) {
            return marks.iterator().next();
        }
        if (marks.isEmpty() && pointByDefault && text.contains(".")) {
            return '.';
        }
        throw new InputException(UserText.quote(text) + " could be " + text.replaceAll("[.,]", "") + " or a decimal; "
                + "write it with no thousands separator, or with a fourth decimal");
    }

    private static Optional<Character> markShownBy(String cell) {
        int last = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
        if (last < 0 || !isNumber(cell) || EITHER_WAY.matcher(cell).matches()) {
            return Optional.empty();
        }
        char mark = cell.charAt(last);
        boolean groups = cell.indexOf(mark) < last;
        return Optional.of((mark == '.') == groups ? ',' : '.');
    }
}
