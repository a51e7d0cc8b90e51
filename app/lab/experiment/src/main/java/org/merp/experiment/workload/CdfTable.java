package org.merp.experiment.workload;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.merp.experiment.input.CsvSheet;
import org.merp.experiment.input.NumberReader;
import org.merp.experiment.input.TextFile;
import org.merp.text.QuantityText;

/**
 * The rows of a size distribution file, before any unit is chosen. Columns may be parted by spaces or as in a CSV.
 *
 * @param heading the last line of text above the numbers, or empty
 * @param statedMean the number that stands alone on the first line, if one does
 */
record CdfTable(String heading, OptionalDouble statedMean, int columns, List<Point> points) {
    private static final int MOST_LINES = 100_000;
    private static final char SPACES = ' ';

    /** A size and a cumulative share, both in the file's own units. */
    record Point(int line, double size, double share) {}

    static CdfTable read(TextFile file) {
        List<TextFile.Line> lines = file.lines().limit(MOST_LINES + 1L).toList();
        if (lines.size() > MOST_LINES) {
            throw file.refusal("this is no flow file, and is past a distribution's limit of "
                    + QuantityText.count(MOST_LINES) + " lines");
        }
        char separator = separator(file, lines);
        NumberReader numerals = new NumberReader(
                () -> lines.stream().flatMap(line -> cells(line, separator).stream()),
                separator == SPACES || separator == ',');
        String heading = "";
        OptionalDouble statedMean = OptionalDouble.empty();
        int meanLine = 0;
        int columns = 0;
        List<Point> points = new ArrayList<>();
        for (TextFile.Line line : lines) {
            List<String> cells = cells(line, separator);
            if (line.isComment() || (points.isEmpty() && isText(cells))) {
                heading = points.isEmpty() ? line.text() : heading;
                continue;
            }
            double[] row = file.at(
                    line.number(),
                    () -> cells.stream()
                            .mapToDouble(cell -> numerals.read(cell).doubleValue())
                            .toArray());
            if (row.length == 1 && points.isEmpty() && statedMean.isEmpty()) {
                statedMean = OptionalDouble.of(row[0]);
                meanLine = line.number();
                continue;
            }
            if (row.length < 2 || row.length > 3 || (columns > 0 && row.length != columns)) {
                throw file.refusal(
                        line.number(),
                        "expected " + (columns > 0 ? columns : "2 or 3")
                                + " columns, a size first and its cumulative share last, but found " + row.length);
            }
            if (row.length == 3 && row[1] != 1) {
                throw file.refusal(
                        line.number(),
                        "three columns must be ns-2's: packets, 1, cumulative share;"
                                + " otherwise keep only the size and the share");
            }
            columns = row.length;
            points.add(new Point(line.number(), row[0], row[columns - 1]));
        }
        if (points.size() > 1
                && statedMean.isPresent()
                && statedMean.getAsDouble() <= points.get(0).size()) {
            throw file.refusal(meanLine, "this number has no cumulative share, and is too small to be the mean");
        }
        return new CdfTable(heading, statedMean, columns, points);
    }

    /** A title or a header. A line that starts with a number and is no longer than a row is a row, if a bad one. */
    private static boolean isText(List<String> cells) {
        return cells.isEmpty()
                || cells.stream().noneMatch(NumberReader::isNumber)
                || (Character.isLetter(cells.get(0).charAt(0)) && !NumberReader.isNumber(cells.get(cells.size() - 1)))
                || cells.get(0).matches("\\p{L}{4}.*");
    }

    /** The separator that makes the most lines into rows of numbers. */
    private static char separator(TextFile file, List<TextFile.Line> lines) {
        char best = SPACES;
        long most = 0;
        for (char separator : new char[] {';', '|', SPACES, '\t', ','}) {
            long rows = lines.stream()
                    .limit(200)
                    .map(line -> cells(line, separator))
                    .filter(cells -> cells.size() >= 2 && cells.size() <= 3)
                    .filter(cells -> cells.stream().allMatch(NumberReader::isNumber))
                    .count();
            if (rows > most) {
                best = separator;
                most = rows;
            }
        }
        if (most == 0) {
            throw file.refusal("this is neither a size distribution (rows of a size and its cumulative share), a flow"
                    + " CSV (id,src,dst,size_bytes,start_s) nor an htsim, HPCC or coflow trace");
        }
        return best;
    }

    /** A line's cells, without empty ones and without remarks after its numbers. */
    private static List<String> cells(TextFile.Line line, char separator) {
        String text = line.text().replace("%", "");
        List<String> cells =
                new ArrayList<>(separator == SPACES ? List.of(text.split("\\s+")) : CsvSheet.cells(text, separator));
        cells.removeIf(String::isEmpty);
        List<String> numbers = cells.stream().takeWhile(NumberReader::isNumber).toList();
        return numbers.size() >= 2 ? numbers : cells;
    }
}
