package org.merp.experiment.workload;

import java.math.BigDecimal;
import java.util.List;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.input.TextFile;
import org.merp.text.QuantityText;
import org.merp.text.UnitParser;

/**
 * A coflow benchmark trace: the numbers of racks and of coflows, then for each coflow its id, arrival, mapper count,
 * mapper racks, reducer count and {@code RACK:MEGABYTES} for each reducer. Each mapper and reducer make one flow.
 */
final class CoflowFormat {
    private static final String FORM = "expected ID ARRIVAL MAPPERS RACK... REDUCERS RACK:MEGABYTES...";

    private final TraceBuilder trace;
    private final BigDecimal sizeUnit;
    private final BigDecimal timeUnit;
    private double totalBytes;

    private CoflowFormat(TraceBuilder trace, ReadOptions options) {
        this.trace = trace;
        sizeUnit = BigDecimal.valueOf(options.sizeUnit(1 << 20, "megabytes of 2^20 bytes", trace::note));
        timeUnit = options.timeUnit(BigDecimal.valueOf(1_000_000), "milliseconds", trace::note);
    }

    static boolean begins(List<String> first, List<String> second) {
        return first.size() == 2
                && first.stream().allMatch(word -> word.matches("\\d{1,18}"))
                && second.get(second.size() - 1).matches("\\d+:.+");
    }

    static Trace read(TextFile file, ReadOptions options) {
        List<TextFile.Line> lines = file.lines()
                .filter(line -> !line.isComment())
                .limit(InputLimits.FLOWS + 2L)
                .toList();
        List<TextFile.Line> body = lines.subList(1, lines.size());
        InputLimits.check(body.size(), InputLimits.FLOWS, "or more coflows in " + file.name());
        long declared = Long.parseLong(lines.get(0).words().get(1));
        if (declared != body.size()) {
            throw file.refusal(
                    lines.get(0).number(), declared + " coflows are declared, but " + body.size() + " follow");
        }
        List<Coflow> coflows = body.stream()
                .map(line -> file.at(line.number(), () -> Coflow.of(line)))
                .toList();
        long pairs = coflows.stream()
                .mapToLong(coflow ->
                        (long) coflow.mappers().size() * coflow.reducers().size())
                .sum();
        TraceBuilder trace = new TraceBuilder(file, "a coflow benchmark trace", pairs);
        CoflowFormat format = new CoflowFormat(trace, options);
        coflows.forEach(coflow -> file.at(coflow.line(), () -> format.add(coflow)));
        trace.note("Each rack is one host, and each reducer's bytes come in equal parts from its mappers.");
        trace.note("The mean is over all " + QuantityText.count(pairs) + " mapper-reducer pairs. "
                + QuantityText.count(pairs - trace.size()) + " of them stay in one rack, and are not run.");
        return trace.build(trace.size(), format.totalBytes / pairs);
    }

    private Coflow add(Coflow coflow) {
        long startNanos = TraceBuilder.scaled(coflow.arrival(), timeUnit);
        List<String> sources = coflow.mappers().stream().map(trace::host).toList();
        int number = 0;
        for (String reducer : coflow.reducers()) {
            String[] rackAndSize = reducer.split(":", -1);
            if (rackAndSize.length != 2) {
                throw new InputException(FORM);
            }
            String destination = trace.host(rackAndSize[0]);
            double bytes = (double) TraceBuilder.scaled(rackAndSize[1], sizeUnit);
            totalBytes += bytes;
            for (String source : sources) {
                number++;
                if (!source.equals(destination)) {
                    long sizeBytes = Math.round(bytes / sources.size());
                    trace.add(
                            new Flow(coflow.id() + "_" + number, source, destination, sizeBytes, startNanos)
                                    .inJob(List.of(), coflow.id()),
                            coflow.line());
                }
            }
        }
        return coflow;
    }

    private record Coflow(int line, String id, String arrival, List<String> mappers, List<String> reducers) {
        static Coflow of(TextFile.Line line) {
            List<String> words = line.words();
            long mappers = words.size() < 6 ? 0 : UnitParser.whole(words.get(2));
            if (mappers < 1 || mappers > words.size() - 5) {
                throw new InputException(FORM);
            }
            int countAt = 3 + (int) mappers;
            List<String> reducers = words.subList(countAt + 1, words.size());
            if (UnitParser.whole(words.get(countAt)) != reducers.size()) {
                throw new InputException(FORM);
            }
            return new Coflow(line.number(), words.get(0), words.get(1), words.subList(3, countAt), reducers);
        }
    }
}
