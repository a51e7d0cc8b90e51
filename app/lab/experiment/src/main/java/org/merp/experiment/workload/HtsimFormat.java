package org.merp.experiment.workload;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.merp.experiment.InputException;
import org.merp.experiment.input.TextFile;
import org.merp.text.UnitParser;
import org.merp.text.UserText;

/** An htsim connection matrix: {@code Nodes N}, {@code Connections N}, then {@code SRC->DST id N start T size B}. */
final class HtsimFormat {
    private static final BigDecimal PICOSECOND_NANOS = new BigDecimal("0.001");
    private static final Set<String> HEADERS = Set.of("nodes", "connections", "triggers", "failures");
    private static final Set<String> FIELDS = Set.of("id", "start", "size");

    private HtsimFormat() {}

    static boolean begins(List<String> first) {
        return HEADERS.contains(first.get(0).toLowerCase(Locale.ROOT))
                || first.get(0).matches("\\d+->\\d+");
    }

    static Trace read(TextFile file, ReadOptions options) {
        long connections = file.lines()
                .filter(line -> !line.isComment() && line.text().contains("->"))
                .count();
        TraceBuilder trace = new TraceBuilder(file, "an htsim connection matrix", connections);
        BigDecimal sizeUnit = BigDecimal.valueOf(options.sizeUnit(1, "bytes", trace::note));
        BigDecimal timeUnit = options.timeUnit(PICOSECOND_NANOS, "picoseconds", trace::note);
        file.lines()
                .filter(line -> !line.isComment())
                .forEach(line -> file.at(line.number(), () -> {
                    List<String> words = line.words();
                    String first = words.get(0).toLowerCase(Locale.ROOT);
                    if (!HEADERS.contains(first) || words.size() != 2) {
                        trace.add(flow(words, trace, sizeUnit, timeUnit), line.number());
                    } else if (first.equals("connections") && UnitParser.whole(words.get(1)) != connections) {
                        throw new InputException(
                                words.get(1) + " connections are declared, but the file has " + connections);
                    }
                    return line;
                }));
        return trace.build();
    }

    private static Flow flow(List<String> words, TraceBuilder trace, BigDecimal sizeUnit, BigDecimal timeUnit) {
        String[] ends = words.get(0).split("->", -1);
        Map<String, String> fields = new HashMap<>();
        for (int i = 1; i + 1 < words.size() && ends.length == 2; i += 2) {
            String field = words.get(i).toLowerCase(Locale.ROOT);
            if (!FIELDS.contains(field)) {
                throw new InputException(UserText.quote(field) + " is not supported; a flow has id, start and size");
            }
            fields.put(field, words.get(i + 1));
        }
        if (words.size() != 1 + 2 * fields.size() || !fields.containsKey("start") || !fields.containsKey("size")) {
            throw new InputException("expected SRC->DST id N start TIME size BYTES");
        }
        return new Flow(
                fields.getOrDefault("id", Integer.toString(trace.size() + 1)),
                trace.host(ends[0]),
                trace.host(ends[1]),
                TraceBuilder.scaled(fields.get("size"), sizeUnit),
                TraceBuilder.scaled(fields.get("start"), timeUnit));
    }
}
