package org.merp.experiment.workload;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.input.TextFile;
import org.merp.text.UserText;

/**
 * The size distribution files that simulators pass around. None says its unit or its interpolation, so both are taken
 * from the layout: two columns are bytes and linear; three are ns-2's, in packets unless the sizes are too large for
 * that; a mean on the first line is Homa's, in steps.
 */
final class DistributionFormat {
    private static final int NS2_PACKET_BYTES = 1460;
    private static final int HOMA_PACKET_BYTES = 1442;

    // Published files in packets start below the first, and end below the second, which is 1.5 GB.
    private static final int LEAST_LIKELY_BYTES = 32;
    private static final int MOST_LIKELY_PACKETS = 1_000_000;

    private static final Pattern UNIT_IN_HEADING =
            Pattern.compile("(?i)(?<![\\p{L}\\d]|\\d )([kmg]i?b|(kilo|mega|k|m)bytes?|bits|packets|pkts)(?!\\p{L})");

    private DistributionFormat() {}

    static MeasuredSizes read(TextFile file, ReadOptions options) {
        CdfTable table = CdfTable.read(file);
        List<String> notes = new ArrayList<>(file.notes());
        List<CdfTable.Point> points = ascending(file, table, notes);
        CdfTable.Point last = points.get(points.size() - 1);
        notes.add("Cumulative shares are " + (last.share() > 2 ? "in percent." : "fractions of 1."));
        long unitBytes = unitBytes(file, table, options, notes);
        double[] sizes =
                points.stream().mapToDouble(point -> point.size() * unitBytes).toArray();
        double[] shares = points.stream()
                .mapToDouble(point -> point.share() / last.share())
                .toArray();
        InputLimits.check(
                last.size() * unitBytes,
                InputLimits.FLOW_BYTES,
                "bytes in one flow at " + file.name() + ":" + last.line());
        boolean linear = options.interpolation()
                .map(ReadOptions.Interpolation.LINEAR::equals)
                .orElse(table.statedMean().isEmpty());
        double meanBytes = MeasuredSizes.mean(sizes, shares, linear);
        if (meanBytes < 1) {
            throw file.refusal("the mean size is under one byte; give the file's unit with --size-unit");
        }
        notes.add(String.format(
                Locale.ROOT,
                "%s %s; --interpolation %s gives a mean of %.0f bytes.",
                linear ? "Sizes between two points are drawn linearly," : "Only the listed sizes are drawn (step),",
                options.interpolation().isPresent() ? "as told" : "by assumption",
                linear ? "step" : "linear",
                MeasuredSizes.mean(sizes, shares, !linear)));
        table.statedMean()
                .ifPresent(stated -> notes.add(String.format(
                        Locale.ROOT,
                        "The first line states a mean of %.0f bytes, which %s.",
                        stated * unitBytes,
                        Math.abs(stated * unitBytes / meanBytes - 1) < 0.005 ? "agrees" : "differs and is not used")));
        return new MeasuredSizes(sizes, shares, linear, notes);
    }

    /** The points, checked to be a whole CDF. */
    private static List<CdfTable.Point> ascending(TextFile file, CdfTable table, List<String> notes) {
        List<CdfTable.Point> points = table.points();
        if (points.isEmpty()) {
            throw file.refusal("the file has no rows of a size and its cumulative share");
        }
        CdfTable.Point last = points.get(points.size() - 1);
        boolean shareHeadsFirst =
                table.heading().matches("(?i)\\W*(cdf|cumul|prob|percent|share|fraction).*(size|bytes).*")
                        && !table.heading().contains(" of ");
        if (isWhole(last.size()) && (shareHeadsFirst || !isWhole(last.share()))) {
            notes.add("The share is in the first column and the size in the last.");
            points = points.stream()
                    .map(point ->
                            new CdfTable.Point(point.line(), /* size= */ point.share(), /* share= */ point.size()))
                    .toList();
        }
        CdfTable.Point previous = new CdfTable.Point(0, 0, 0);
        for (CdfTable.Point point : points) {
            if (point.size() < 0 || point.share() < 0) {
                throw file.refusal(point.line(), "a size or a share is negative");
            }
            if (point.size() < previous.size() || point.share() < previous.share()) {
                throw file.refusal(
                        point.line(),
                        "the " + (point.size() < previous.size() ? "size" : "share") + " is less than on line "
                                + previous.line() + "; both must rise, as in a CDF");
            }
            previous = point;
        }
        if (!isWhole(previous.share())) {
            throw file.refusal(
                    previous.line(),
                    "the last cumulative share is " + previous.share() + ", not 1 or 100; is the file cut short?");
        }
        return points;
    }

    /** Allows for sums of rounded shares, but not for a missing tail, which can hold most of the bytes. */
    private static boolean isWhole(double share) {
        return Math.abs(share - 1) < 1e-6 || Math.abs(share - 100) < 1e-4;
    }

    private static long unitBytes(TextFile file, CdfTable table, ReadOptions options, List<String> notes) {
        Matcher unit = UNIT_IN_HEADING.matcher(table.heading());
        if (options.sizeUnitBytes().isEmpty() && unit.find()) {
            throw file.refusal("the heading mentions " + UserText.quote(unit.group())
                    + "; say what a size of 1 means with --size-unit, such as 1B, 1460B or 1KB");
        }
        List<CdfTable.Point> points = table.points();
        double largest = points.get(points.size() - 1).size();
        if (table.columns() == 3) {
            notes.add("The middle column is ignored, as in ns-2.");
            double least = points.stream()
                    .mapToDouble(CdfTable.Point::size)
                    .filter(size -> size > 0)
                    .min()
                    .orElse(0);
            if (least >= NS2_PACKET_BYTES && largest > MOST_LIKELY_PACKETS) {
                return options.sizeUnit(1, "bytes, since as packets the least would be megabytes", notes::add);
            }
            if (options.sizeUnitBytes().isEmpty() && (least >= LEAST_LIKELY_BYTES || largest > MOST_LIKELY_PACKETS)) {
                throw file.refusal(
                        points.get(0).line(),
                        "the sizes could be bytes or packets; say which with --size-unit 1B or --size-unit 1460B");
            }
            return options.sizeUnit(NS2_PACKET_BYTES, "packets of 1460 bytes, as in pFabric's files", notes::add);
        }
        if (table.statedMean().orElse(0) >= 1000 && points.get(0).size() == 1 && largest < 50_000) {
            return options.sizeUnit(
                    HOMA_PACKET_BYTES,
                    "Homa's packets of 1442 bytes, since they start at 1 and stay small",
                    notes::add);
        }
        return options.sizeUnit(1, "bytes", notes::add);
    }
}
