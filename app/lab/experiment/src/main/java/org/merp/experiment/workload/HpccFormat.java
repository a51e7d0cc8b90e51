package org.merp.experiment.workload;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.input.TextFile;
import org.merp.text.UnitParser;

/**
 * The flow files of HPCC and its kin: the number of flows, then a row for each, in one of three layouts. Their own
 * simulators read that number of rows and no more, so files carry spare rows and prose after them.
 */
final class HpccFormat {
    private static final int MOST_PORT = 65_535;

    private enum Layout {
        HPCC("an HPCC flow file", "SRC DST PRIORITY PORT BYTES SECONDS", 4, 1, "bytes"),
        CONWEAVE("a ConWeave flow file", "SRC DST PRIORITY BYTES SECONDS", 3, 1, "bytes"),
        RDMA("an ns3-rdma flow file", "SRC DST PRIORITY PACKETS START STOP", 3, 1000, "packets of 1000 bytes");

        private final String title;
        private final String form;
        private final int columns;

        /** The start follows it. */
        private final int sizeColumn;

        private final long unitBytes;
        private final String unit;

        Layout(String title, String form, int sizeColumn, long unitBytes, String unit) {
            this.title = title;
            this.form = form;
            this.columns = form.split(" ", -1).length;
            this.sizeColumn = sizeColumn;
            this.unitBytes = unitBytes;
            this.unit = unit;
        }
    }

    private HpccFormat() {}

    static boolean begins(List<String> first, List<String> second) {
        return first.size() == 1
                && first.get(0).matches("\\d{1,18}")
                && (second.size() == 5 || second.size() == 6)
                && second.stream().limit(3).allMatch(UnitParser::isNumber);
    }

    static Trace read(TextFile file, ReadOptions options) {
        TextFile.Line first =
                file.lines().filter(line -> !line.isComment()).findFirst().orElseThrow();
        long declared = Long.parseLong(first.text());
        Supplier<Stream<TextFile.Line>> body = () -> file.lines()
                .filter(line -> !line.isComment())
                .skip(1)
                .takeWhile(line -> !Character.isLetter(line.text().charAt(0)));
        long rows = body.get().count();
        InputLimits.check((double) Math.max(declared, rows), InputLimits.FLOWS, "flows in " + file.name());
        if (declared == 0 || declared > rows) {
            throw file.refusal(first.number(), declared + " flows are declared, but " + rows + " rows follow");
        }
        Layout layout = layout(file, body, options);
        TraceBuilder trace = new TraceBuilder(file, layout.title, rows);
        BigDecimal sizeUnit = BigDecimal.valueOf(options.sizeUnit(layout.unitBytes, layout.unit, trace::note));
        BigDecimal timeUnit = options.timeUnit(BigDecimal.valueOf(1_000_000_000), "seconds", trace::note);
        body.get()
                .forEach(line -> file.at(line.number(), () -> {
                    List<String> words = line.words();
                    if (words.size() != layout.columns) {
                        throw new InputException("expected " + layout.form);
                    }
                    Flow flow = new Flow(
                            Integer.toString(trace.size() + 1),
                            trace.node(words.get(0)),
                            trace.node(words.get(1)),
                            Math.min(Flow.ENDLESS_BYTES, TraceBuilder.scaled(words.get(layout.sizeColumn), sizeUnit)),
                            TraceBuilder.scaled(words.get(layout.sizeColumn + 1), timeUnit));
                    trace.add(flow, line.number());
                    return flow;
                }));
        if (layout == Layout.RDMA) {
            trace.note("The stop times are ignored; --until stops all flows at one time.");
        }
        if (rows > declared) {
            trace.note(String.format(
                    Locale.ROOT,
                    "The file declares %d flows but has %d rows. The first %d are used; --count %d runs them all"
                            + " (mean %.0f bytes).",
                    declared,
                    rows,
                    declared,
                    rows,
                    trace.meanBytes((int) rows)));
        }
        return trace.build((int) declared, trace.meanBytes((int) declared));
    }

    /**
     * Six columns are HPCC's if they hold a port and whole bytes, and ns3-rdma's if each flow starts before it stops.
     */
    private static Layout layout(TextFile file, Supplier<Stream<TextFile.Line>> body, ReadOptions options) {
        TextFile.Line first = body.get().findFirst().orElseThrow();
        if (first.words().size() == Layout.CONWEAVE.columns) {
            return Layout.CONWEAVE;
        }
        if (options.columns().isPresent()) {
            return options.columns().get() == ReadOptions.Columns.HPCC ? Layout.HPCC : Layout.RDMA;
        }
        Supplier<Stream<double[]>> numbers = () -> body.get()
                .map(TextFile.Line::words)
                .filter(words ->
                        words.size() == Layout.HPCC.columns && words.stream().allMatch(UnitParser::isNumber))
                .map(words -> words.stream()
                        .mapToDouble(word -> UnitParser.number(word).doubleValue())
                        .toArray());
        if (!numbers.get().allMatch(row -> row[4] < row[5])) {
            if (numbers.get().noneMatch(row -> row[4] % 1 != 0)
                    || options.sizeUnitBytes().isPresent()) {
                return Layout.HPCC;
            }
        } else if (numbers.get().anyMatch(row -> row[3] > MOST_PORT || row[4] % 1 != 0)) {
            return Layout.RDMA;
        }
        throw file.refusal(
                first.number(),
                "the columns could be " + Layout.HPCC.form + " or " + Layout.RDMA.form
                        + "; say which with --columns hpcc or --columns rdma");
    }
}
