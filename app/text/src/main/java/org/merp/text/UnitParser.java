package org.merp.text;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.merp.experiment.InputException;

/** Reads numbers, sizes, rates and times, exactly. K, M and G are powers of ten. Bad text is an InputException. */
public final class UnitParser {
    private static final String NUMBER = "[+-]?(?:\\d{1,40}(?:\\.\\d{0,60})?|\\.\\d{1,60})(?:[eE][+-]?\\d{1,3})?";
    private static final Pattern PLAIN = Pattern.compile(NUMBER);
    private static final Pattern SIZE = Pattern.compile("(" + NUMBER + ") ?(?:([kKmMgGtT])(i)?[bB]?|[bB]|bytes?)?");
    private static final Pattern RATE = Pattern.compile("(" + NUMBER + ") ?([kKmMgGtT])?(?:b|bps|b/s|bit|bits|bit/s)?");
    private static final Pattern TIME = Pattern.compile("(" + NUMBER + ") ?(ps|ns|us|µs|μs|ms|s)");
    private static final BigDecimal LARGEST = BigDecimal.valueOf(Long.MAX_VALUE);

    private UnitParser() {}

    public static boolean isNumber(String text) {
        return PLAIN.matcher(text).matches();
    }

    /** A decimal number, with or without an exponent. */
    public static BigDecimal number(String text) {
        return new BigDecimal(match(PLAIN, text, "a number").group());
    }

    /** A whole number, which may be written as {@code 1e6}. */
    public static long whole(String text) {
        return exact(number(text), text, "a whole number");
    }

    /** A size such as {@code 1500}, {@code 150KB} or {@code 4KiB}. */
    public static long bytes(String text) {
        Matcher size = match(SIZE, text, "a size, such as 1500 or 150KB");
        BigDecimal unit =
                BigDecimal.valueOf(size.group(3) == null ? 1000 : 1024).pow(power(size.group(2)));
        return exact(new BigDecimal(size.group(1)).multiply(unit), text, "a whole number of bytes");
    }

    /** A rate in bits a second, such as {@code 1G} or {@code 100Mbps}. */
    public static long rateBps(String text) {
        Matcher rate = match(RATE, text, "a rate in bits a second, such as 100M or 1G");
        return rounded(new BigDecimal(rate.group(1)).scaleByPowerOfTen(3 * power(rate.group(2))), text);
    }

    /** A time such as {@code 10us}, to the nearest nanosecond. Only zero needs no unit. */
    public static long nanos(String text) {
        return rounded(exactNanos(text), text);
    }

    /** A time in nanoseconds, with its fraction. */
    public static BigDecimal exactNanos(String text) {
        if (isNumber(text.strip()) && number(text).signum() == 0) {
            return BigDecimal.ZERO;
        }
        Matcher time = match(TIME, text, "a time with its unit, such as 10us, 5ms or 1s");
        int exponent = switch (time.group(2)) {
            case "ps" -> -3;
            case "ns" -> 0;
            case "ms" -> 6;
            case "s" -> 9;
            default -> 3;
        };
        return new BigDecimal(time.group(1)).scaleByPowerOfTen(exponent);
    }

    /** The nearest whole number to a value that was read from the text. */
    public static long rounded(BigDecimal value, String text) {
        if (value.abs().compareTo(LARGEST) > 0) {
            throw new InputException(UserText.quote(text) + " is past the limit");
        }
        return value.setScale(0, RoundingMode.HALF_UP).longValue();
    }

    /** A value that was read from the text and must be whole. */
    public static long exact(BigDecimal value, String text, String expected) {
        long whole = rounded(value, text);
        if (value.compareTo(BigDecimal.valueOf(whole)) != 0) {
            throw new InputException(UserText.quote(text) + " is not " + expected);
        }
        return whole;
    }

    private static int power(String prefix) {
        return prefix == null ? 0 : "KMGT".indexOf(prefix.toUpperCase(Locale.ROOT)) + 1;
    }

    private static Matcher match(Pattern pattern, String text, String expected) {
        Matcher matcher = pattern.matcher(text.strip());
        if (!matcher.matches()) {
            throw new InputException(UserText.quote(text) + " is not " + expected);
        }
        return matcher;
    }
}
