package org.merp.experiment.workload;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.merp.experiment.InputException;
import org.merp.experiment.input.CsvSheet;
import org.merp.experiment.input.NumberReader;
import org.merp.experiment.input.TextFile;
import org.merp.text.UnitParser;
import org.merp.text.UserText;

/** Reads the columns that describe a flow, which input files and results have in common. */
public final class FlowColumns {
    /** In the order of a file with no header. */
    public static final List<String> NAMES = List.of("id", "src", "dst", "size_bytes", "start_s", "deadline_s");

    /** Those and the columns of jobs, which need a header. */
    public static final List<String> WITH_JOBS =
            Stream.concat(NAMES.stream(), Stream.of("after", "coflow")).toList();

    static final List<String> REQUIRED = List.of("src", "dst", "size_bytes", "start_s");

    private final NumberReader numerals;
    private final Map<String, String> hosts = new HashMap<>();

    public FlowColumns(NumberReader numerals) {
        this.numerals = numerals;
    }

    /** The function gives what a cell of free text stands for. */
    public Flow flow(String id, CsvSheet.Row row, UnaryOperator<String> text) {
        row.checkWidth();
        return new Flow(
                id,
                cell(row, "src", this::host),
                cell(row, "dst", this::host),
                cell(row, "size_bytes", this::bytes),
                cell(row, "start_s", this::nanos),
                optionalNanos(row, "deadline_s"),
                ids(text.apply(row.get("after"))),
                TextFile.decoded(text.apply(row.get("coflow"))));
    }

    /** A time in seconds, or with a unit of its own, in a cell that may be empty. */
    public OptionalLong optionalNanos(CsvSheet.Row row, String column) {
        return row.get(column).isEmpty() ? OptionalLong.empty() : OptionalLong.of(cell(row, column, this::nanos));
    }

    private static List<String> ids(String cell) {
        return cell.isEmpty()
                ? List.of()
                : Arrays.stream(cell.split("\\s+")).distinct().toList();
    }

    private String host(String text) {
        return hosts.computeIfAbsent(text, name -> name.matches("H\\d+") ? name.toLowerCase(Locale.ROOT) : name);
    }

    private long bytes(String text) {
        return hasUnit(text)
                ? UnitParser.bytes(text)
                : UnitParser.exact(numerals.read(text), text, "a whole number of bytes");
    }

    private long nanos(String text) {
        BigDecimal nanos = hasUnit(text)
                ? UnitParser.exactNanos(text)
                : numerals.read(text).scaleByPowerOfTen(9);
        if (nanos.signum() < 0) {
            throw new InputException(UserText.quote(text) + " is negative");
        }
        return UnitParser.rounded(nanos, text);
    }

    private static boolean hasUnit(String text) {
        return !Character.isLetter(text.charAt(0)) && Character.isLetter(text.charAt(text.length() - 1));
    }

    private static <T> T cell(CsvSheet.Row row, String column, Function<String, T> reader) {
        String text = row.get(column);
        if (text.isEmpty()) {
            throw new InputException(column + " is empty");
        }
        try {
            return reader.apply(text);
        } catch (InputException refused) {
            throw new InputException(column + ": " + refused.getMessage(), refused);
        }
    }
}
