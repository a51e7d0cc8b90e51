package org.merp.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Writes quantities for people, to three significant digits, or exactly in the form that {@link UnitParser} reads. */
public final class QuantityText {
    private static final MathContext THREE_DIGITS = new MathContext(3);
    private static final String[] TIMES = {"ns", "us", "ms", "s"};
    private static final String[] SIZES = {"B", "KB", "MB", "GB", "TB"};
    private static final String[] RATES = {"", "K", "M", "G", "T"};

    private QuantityText() {}

    /** As in {@code 1.50}, {@code 27.3} or {@code 1,204}; a dash for NaN. */
    public static String number(double value) {
        if (!Double.isFinite(value)) {
            return "-";
        }
        double size = Math.abs(value);
        if (size > 0 && size < 0.01) {
            return new BigDecimal(value)
                    .round(new MathContext(2))
                    .stripTrailingZeros()
                    .toPlainString();
        }
        return String.format(Locale.ROOT, size >= 99.95 ? "%,.0f" : size >= 9.995 ? "%.1f" : "%.2f", value);
    }

    /** As in {@code 0.5} or {@code 1000}, with no trailing zeros. */
    public static String trimmed(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(6))
                .stripTrailingZeros()
                .toPlainString();
    }

    public static String count(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    /** As in {@code 1.25 ms}. */
    public static String time(double nanos) {
        return scaled(nanos, TIMES);
    }

    /** As in {@code 150 KB}. */
    public static String size(double bytes) {
        return scaled(bytes, SIZES);
    }

    /** As in {@code 10us}. */
    public static String exactTime(long nanos) {
        return exact(nanos, TIMES);
    }

    /** As in {@code 2500M}. */
    public static String exactRate(long rateBps) {
        return exact(rateBps, RATES);
    }

    /** Seconds, to the nanosecond and with no exponent. */
    public static String seconds(long nanos) {
        return BigDecimal.valueOf(nanos, 9).stripTrailingZeros().toPlainString();
    }

    private static String scaled(double value, String[] units) {
        if (!Double.isFinite(value)) {
            return "-";
        }
        BigDecimal figure = BigDecimal.valueOf(value).round(THREE_DIGITS);
        int unit = 0;
        while (unit < units.length - 1 && figure.abs().doubleValue() >= 1000) {
            figure = figure.movePointLeft(3);
            unit++;
        }
        return figure.stripTrailingZeros().toPlainString() + " " + units[unit];
    }

    private static String exact(long value, String[] units) {
        long figure = value;
        int unit = 0;
        while (unit < units.length - 1 && figure != 0 && figure % 1000 == 0) {
            figure /= 1000;
            unit++;
        }
        return figure + units[unit];
    }
}
