package org.merp.experiment.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.merp.experiment.InputException;

/**
 * A CSV file as spreadsheets save it: any of four separators, titles above the header, empty rows, and columns in any
 * order and letter case.
 */
public final class CsvSheet {
    private static final String SEPARATORS = ",;\t|";
    private static final int LINES_SEARCHED = 50;
    private static final Pattern NOT_IN_A_NAME = Pattern.compile("[^\\p{L}\\p{N}]");

    private final TextFile file;
    private final char separator;
    private final List<String> headings;
    private final List<String> keys;
    private final Map<String, Integer> places = new HashMap<>();
    private final int headerLine;
    private final int bodyStart;

    private CsvSheet(TextFile file, char separator, List<String> headings, int headerLine, int bodyStart) {
        this.file = file;
        this.separator = separator;
        this.headings = headings;
        this.keys = headings.stream().map(CsvSheet::key).toList();
        this.headerLine = headerLine;
        this.bodyStart = Math.min(bodyStart, file.text().length());
    }

    /** The sheet under the early line that has the most of these columns, if any line has two. */
    public static Optional<CsvSheet> withHeader(TextFile file, List<String> columns) {
        Function<CsvSheet, Long> found =
                sheet -> columns.stream().filter(sheet::has).count();
        return candidates(file).filter(sheet -> found.apply(sheet) >= 2).max(Comparator.comparing(found));
    }

    /** The sheet of a file with no header, if its first line passes as a row of these columns. */
    public static Optional<CsvSheet> withoutHeader(TextFile file, List<String> columns, Predicate<List<String>> isRow) {
        return candidates(file)
                .limit(SEPARATORS.length())
                .filter(sheet -> isRow.test(sheet.headings))
                .findFirst()
                .map(sheet -> new CsvSheet(file, sheet.separator, columns, 0, 0));
    }

    /** The trimmed cells of one line; empty if its quotes do not pair up. */
    public static List<String> cells(String line, char separator) {
        try (CSVParser parser = parser(line, separator)) {
            return parser.stream().findFirst().map(CsvSheet::trimmed).orElse(List.of());
        } catch (IOException | UncheckedIOException malformed) {
            return List.of();
        }
    }

    /** A heading reduced to what tells it from others: {@code Size (bytes)} and {@code size_bytes} are one. */
    public static String key(String heading) {
        return NOT_IN_A_NAME.matcher(heading).replaceAll("").toLowerCase(Locale.ROOT);
    }

    public boolean has(String column) {
        return keys.contains(key(column));
    }

    /** The headings that name none of these columns. */
    public List<String> headingsBesides(List<String> columns) {
        List<String> known = columns.stream().map(CsvSheet::key).toList();
        return headings.stream()
                .filter(heading -> !heading.isEmpty() && !known.contains(key(heading)))
                .toList();
    }

    /** Refuses a header that lacks a required column, or that has any of these columns twice. */
    public void check(List<String> columns, List<String> required) {
        for (String column : columns) {
            if (Collections.frequency(keys, key(column)) > 1) {
                throw refusal("the column " + column + " appears twice");
            }
            if (required.contains(column) && !has(column)) {
                throw refusal("there is no column " + column + "; the header should be " + String.join(",", columns));
            }
        }
    }

    /** A refusal of the header. */
    public InputException refusal(String reason) {
        return file.refusal(headerLine, reason);
    }

    /** The lines under the header that are not empty, counted without reading them as rows. */
    public long lineCount() {
        return file.lines().filter(line -> line.number() > headerLine).count();
    }

    /** A reader for the numbers in these columns. */
    public NumberReader numerals(List<String> columns) {
        return new NumberReader(
                () -> {
                    Stream.Builder<String> cells = Stream.builder();
                    scan(row -> columns.forEach(column -> cells.add(row.get(column))));
                    return cells.build();
                },
                separator == ',');
    }

    /** Reads each row that is neither empty nor a copy of the header. A refusal gains the file and line. */
    public void forEachRow(Consumer<Row> reader) {
        scan(row -> file.at(row.line, () -> {
            reader.accept(row);
            return row;
        }));
    }

    /** One row of the sheet. */
    public final class Row {
        private final long line;
        private final List<String> cells;

        private Row(long line, List<String> cells) {
            this.line = line;
            this.cells = cells;
        }

        public long line() {
            return line;
        }

        /** The trimmed cell; empty if the row or the sheet has none in this column. */
        public String get(String column) {
            int place = places.computeIfAbsent(column, name -> keys.indexOf(key(name)));
            return place < 0 || place >= cells.size() ? "" : cells.get(place);
        }

        public boolean isComment() {
            return cells.get(0).startsWith("#");
        }

        /** Refuses cells past the last heading, which is what an unquoted comma inside a number leaves. */
        public void checkWidth() {
            for (int i = headings.size(); i < cells.size(); i++) {
                if (!cells.get(i).isEmpty()) {
                    throw new InputException("the row has " + cells.size() + " cells under " + headings.size()
                            + " columns; quote any value that holds a separator");
                }
            }
        }

        private boolean isEmpty() {
            return cells.isEmpty() || (cells.get(0).isEmpty() && cells.stream().allMatch(String::isEmpty));
        }
    }

    private void scan(Consumer<Row> reader) {
        long line = headerLine + 1L;
        try (CSVParser parser = parser(file.text().substring(bodyStart), separator)) {
            for (CSVRecord record : parser) {
                Row row = new Row(line, trimmed(record));
                if (!row.cells.equals(headings) && !row.isEmpty()) {
                    reader.accept(row);
                }
                line = headerLine + parser.getCurrentLineNumber() + 1;
            }
        } catch (IOException | UncheckedIOException malformed) {
            throw file.refusal(line, "a quote is not closed, or text follows it");
        }
    }

    private static Stream<CsvSheet> candidates(TextFile file) {
        return file.lines()
                .limit(LINES_SEARCHED)
                .filter(line -> line.text().length() < 10_000)
                .flatMap(line -> {
                    // Untrimmed, since a tab at the start is an empty first column.
                    String whole = file.text().substring(file.text().lastIndexOf('\n', line.end() - 1) + 1, line.end());
                    return SEPARATORS
                            .chars()
                            .mapToObj(c -> new CsvSheet(
                                    file, (char) c, cells(whole, (char) c), line.number(), line.end() + 1));
                });
    }

    private static CSVParser parser(String text, char separator) throws IOException {
        return CSVParser.parse(
                text,
                CSVFormat.RFC4180
                        .builder()
                        .setDelimiter(separator)
                        .setIgnoreSurroundingSpaces(true)
                        .get());
    }

    private static List<String> trimmed(CSVRecord record) {
        List<String> cells = new ArrayList<>(record.size());
        for (String cell : record.values()) {
            cells.add(cell.strip());
        }
        return cells;
    }
}
