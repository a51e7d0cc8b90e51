package org.merp.experiment.workload;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.merp.experiment.InputException;
import org.merp.experiment.input.TextFile;
import org.merp.text.UnitParser;

/**
 * An HPCC flow file: the number of flows, then {@code SRC DST PRIORITY PORT BYTES SECONDS}. Its own simulator reads
 * that number of rows and no more, so files carry spare rows and prose after them.
 */
final class HpccFormat {
    private static final int COLUMNS = 6;

    private HpccFormat() {}

    static boolean begins(List<String> first, List<String> second) {
        return first.size() == 1
                && first.get(0).matches("\\d{1,18}")
                && second.size() == COLUMNS
                && UnitParser.isNumber(second.get(0));
    }

    static Trace read(TextFile file, ReadOptions options) {
        TextFile.Line first =
                file.lines().filter(line -> !line.isComment()).findFirst().orElseThrow();
        long declared = Long.parseLong(first.text());
        Supplier<Stream<TextFile.Line>> body =
                () -> file.lines().filter(line -> !line.isComment()).skip(1);
        long rows = body.get()
                .takeWhile(line -> !Character.isLetter(line.text().charAt(0)))
                .count();
        TraceBuilder trace = new TraceBuilder(file, "an HPCC flow file", Math.max(declared, rows));
        if (declared == 0 || declared > rows) {
            throw file.refusal(first.number(), declared + " flows are declared, but " + rows + " rows follow");
        }
        BigDecimal sizeUnit = BigDecimal.valueOf(options.sizeUnit(1, "bytes", trace::note));
        BigDecimal timeUnit = options.timeUnit(BigDecimal.valueOf(1_000_000_000), "seconds", trace::note);
        body.get()
                .limit(rows)
                .forEach(line -> file.at(line.number(), () -> {
                    List<String> words = line.words();
                    if (words.size() != COLUMNS) {
                        throw new InputException("expected SRC DST PRIORITY PORT BYTES SECONDS");
                    }
                    Flow flow = new Flow(
                            Integer.toString(trace.size() + 1),
                            trace.host(words.get(0)),
                            trace.host(words.get(1)),
                            TraceBuilder.scaled(words.get(4), sizeUnit),
                            TraceBuilder.scaled(words.get(5), timeUnit));
                    trace.add(flow, line.number());
                    return flow;
                }));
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
}
