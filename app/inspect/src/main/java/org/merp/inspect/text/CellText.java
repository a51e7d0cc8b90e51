package org.merp.inspect.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import org.merp.inspect.answer.FlowRef;
import org.merp.inspect.answer.LinkRef;
import org.merp.inspect.answer.MeasuredLink;

/** An answer's values as people read them, to three significant digits. A null is a dash. */
final class CellText {
    static final String NONE = "-";

    private static final int LONGEST_NAME = 40;

    private CellText() {}

    static String time(Number nanos) {
        return scaled(nanos, "ns", "us", "ms", "s");
    }

    static String size(Number bytes) {
        return scaled(bytes, "B", "KB", "MB", "GB", "TB");
    }

    static String rate(Number bps) {
        return scaled(bps, "bit/s", "Kbit/s", "Mbit/s", "Gbit/s", "Tbit/s");
    }

    static String ratio(Double ratio) {
        return ratio != null ? String.format(Locale.ROOT, "%.2f", ratio) : NONE;
    }

    /** A name in snake_case, as words. */
    static String words(String name) {
        return name.replace('_', ' ');
    }

    /** A flow's name, cut short if it is long; the fallback if it has none. */
    static String name(String name, String fallback) {
        if (name.codePointCount(0, name.length()) > LONGEST_NAME) {
            return name.substring(0, name.offsetByCodePoints(0, LONGEST_NAME - 3)) + "...";
        }
        return name.isEmpty() ? fallback : name;
    }

    static String label(FlowRef flow) {
        return flow != null ? name(flow.name, flow.id) : NONE;
    }

    static String link(LinkRef link) {
        return link.from + ">" + link.to;
    }

    /** A link's measured rate and its share of the stated one. A tilde marks a sum of flows, which misses the rest. */
    static String use(MeasuredLink link) {
        if (link.measuredBy == null) {
            return NONE;
        }
        return (link.measuredBy.equals(MeasuredLink.BY_FLOWS) ? "~" : "") + rate(link.measuredBps) + " ("
                + Math.round(100.0 * link.measuredBps / link.rateBps) + "%)";
    }

    static String path(List<String> names) {
        return names.isEmpty() ? NONE : String.join(">", names);
    }

    private static String scaled(Number value, String... units) {
        if (value == null) {
            return NONE;
        }
        BigDecimal figure = new BigDecimal(value.toString()).round(new MathContext(3));
        int thousands = Math.max(0, Math.min(units.length - 1, (figure.precision() - figure.scale() - 1) / 3));
        return figure.movePointLeft(3 * thousands).stripTrailingZeros().toPlainString() + " " + units[thousands];
    }
}
