package org.merp.experiment.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.merp.text.QuantityText;

/** One axis of a chart. Its range is taken from the data. */
public final class Axis {
    private static final int MOST_TICKS = 7;

    private final String label;
    private final boolean logarithmic;
    private final DoubleFunction<String> format;
    private final double[] included;

    private Axis(String label, boolean logarithmic, DoubleFunction<String> format, double... included) {
        this.label = label;
        this.logarithmic = logarithmic;
        this.format = format;
        this.included = included;
    }

    public static Axis linear(String label) {
        return new Axis(label, false, QuantityText::trimmed);
    }

    /** Points at or below zero are left out. */
    public static Axis log(String label) {
        return new Axis(label, true, QuantityText::trimmed);
    }

    /** This axis with its values written another way, such as by {@code Figures::time}. */
    public Axis formatted(DoubleFunction<String> newFormat) {
        return new Axis(label, logarithmic, newFormat, included);
    }

    /** This axis with a range that holds these values too, such as zero. */
    public Axis including(double... values) {
        return new Axis(label, logarithmic, format, values.clone());
    }

    String label() {
        return label;
    }

    /** The label with the unit of {@link #stored}, which is told from how a value is written. */
    String heading() {
        String sample = format(1e9);
        return label
                + (sample.endsWith(" s")
                        ? " (s)"
                        : sample.endsWith("B") ? " (bytes)" : sample.endsWith("bit/s") ? " (bit/s)" : "");
    }

    /** A value for a file, where times are in seconds. */
    double stored(double value) {
        return heading().endsWith(" (s)") ? value / 1e9 : value;
    }

    String format(double value) {
        return format.apply(value);
    }

    boolean shows(double value) {
        return Double.isFinite(value) && (!logarithmic || value > 0);
    }

    /** Lays the values out between two pixels, in a range that ends on round numbers. */
    Scale fit(DoubleStream values, double fromPixel, double toPixel) {
        DoubleSummaryStatistics range = DoubleStream.concat(values, Arrays.stream(included))
                .filter(this::shows)
                .summaryStatistics();
        double min = range.getCount() == 0 ? 1 : range.getMin();
        double max = range.getCount() == 0 ? 1 : range.getMax();
        if (max - min <= Math.abs(max) * 1e-9) {
            max = logarithmic ? min * 2 : min + Math.max(1, Math.abs(min));
        }
        List<Double> ticks = logarithmic && max / min > 4 ? logTicks(min, max) : linearTicks(min, max);
        double low = ticks.isEmpty() || !shows(ticks.get(0)) ? min : Math.min(min, ticks.get(0));
        double high = Math.max(max, ticks.get(ticks.size() - 1));
        return new Scale(
                logarithmic,
                low,
                high,
                fromPixel,
                toPixel,
                ticks.stream().filter(this::shows).toList());
    }

    /** Multiples of 1, 2 or 5 times a power of ten, from one at or below the least to one at or above the greatest. */
    static List<Double> linearTicks(double min, double max) {
        double rough = (max - min) / (MOST_TICKS - 1);
        double power = Math.pow(10, Math.floor(Math.log10(rough)));
        double step =
                power * (rough <= power * 1.001 ? 1 : rough <= 2.001 * power ? 2 : rough <= 5.001 * power ? 5 : 10);
        return LongStream.rangeClosed((long) Math.floor(min / step + 1e-9), (long) Math.ceil(max / step - 1e-9))
                .mapToObj(multiple -> multiple * step)
                .toList();
    }

    private static List<Double> logTicks(double min, double max) {
        int first = (int) Math.floor(Math.log10(min) + 1e-9);
        int last = (int) Math.ceil(Math.log10(max) - 1e-9);
        if (max / min > 150) {
            int stride = (last - first + MOST_TICKS) / (MOST_TICKS + 1);
            return IntStream.iterate(first, power -> power < last + stride, power -> power + stride)
                    .mapToObj(power -> Math.pow(10, power))
                    .toList();
        }
        List<Double> ticks = new ArrayList<>();
        for (int power = first; power <= last; power++) {
            for (int digit : new int[] {1, 2, 5}) {
                double tick = digit * Math.pow(10, power);
                if (tick <= min * (1 + 1e-9)) {
                    ticks.clear();
                }
                if (ticks.isEmpty() || ticks.get(ticks.size() - 1) < max * (1 - 1e-9)) {
                    ticks.add(tick);
                }
            }
        }
        return ticks;
    }

    /** An axis fitted to its data and its place. */
    record Scale(boolean logarithmic, double low, double high, double fromPixel, double toPixel, List<Double> ticks) {
        /** A value outside the range is drawn at its edge. */
        double pixel(double value) {
            double held = Math.max(low, Math.min(high, value));
            double part = logarithmic ? Math.log(held / low) / Math.log(high / low) : (held - low) / (high - low);
            return fromPixel + part * (toPixel - fromPixel);
        }
    }
}
