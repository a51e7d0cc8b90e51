package org.merp.experiment.workload;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.merp.experiment.InputException;
import org.merp.experiment.input.TextFile;
import org.merp.text.UnitParser;
import org.merp.text.UserText;

/**
 * An htsim connection matrix: {@code Nodes N}, {@code Connections N}, then {@code SRC->DST id N start T size B}. A size
 * of 0 is endless. In place of its start a flow may name a trigger, which other flows fire when they are done.
 */
final class HtsimFormat {
    private static final BigDecimal PICOSECOND_NANOS = new BigDecimal("0.001");
    private static final Set<String> HEADERS = Set.of("nodes", "connections", "triggers", "failures");
    private static final List<String> FIRING = List.of("send_done_trigger", "recv_done_trigger");
    private static final Set<String> FIELDS = Set.of("id", "start", "size", "trigger", FIRING.get(0), FIRING.get(1));

    private final TraceBuilder trace;
    private final BigDecimal sizeUnit;
    private final BigDecimal timeUnit;
    private final Map<String, List<String>> firersByTrigger = new HashMap<>();
    private final Set<String> triggers = new HashSet<>();

    private HtsimFormat(TraceBuilder trace, ReadOptions options) {
        this.trace = trace;
        sizeUnit = BigDecimal.valueOf(options.sizeUnit(1, "bytes", trace::note));
        timeUnit = options.timeUnit(PICOSECOND_NANOS, "picoseconds", trace::note);
    }

    static boolean begins(List<String> first) {
        return HEADERS.contains(first.get(0).toLowerCase(Locale.ROOT))
                || first.get(0).matches("\\d+->\\d+");
    }

    static Trace read(TextFile file, ReadOptions options) {
        Supplier<Stream<TextFile.Line>> flows = () -> file.lines().filter(line -> !line.isComment() && isFlow(line));
        long connections = flows.get().count();
        HtsimFormat format =
                new HtsimFormat(new TraceBuilder(file, "an htsim connection matrix", connections), options);
        int[] number = {0};
        each(file, flows.get(), line -> format.noteFiring(fields(line.words()), ++number[0]));
        each(
                file,
                file.lines().filter(line -> !line.isComment() && !isFlow(line)),
                line -> format.declare(line.words(), connections));
        each(file, flows.get(), line -> format.trace.add(format.flow(line.words()), line.number()));
        if (!format.triggers.isEmpty()) {
            format.trace.note("A trigger fires when the receivers have the last bytes of its flows.");
        }
        return format.trace.build();
    }

    private static boolean isFlow(TextFile.Line line) {
        return line.text().contains("->");
    }

    private static void each(TextFile file, Stream<TextFile.Line> lines, Consumer<TextFile.Line> step) {
        lines.forEach(line -> file.at(line.number(), () -> {
            step.accept(line);
            return line;
        }));
    }

    private void noteFiring(Map<String, String> fields, int number) {
        FIRING.stream()
                .map(fields::get)
                .filter(Objects::nonNull)
                .distinct()
                .forEach(trigger -> firersByTrigger
                        .computeIfAbsent(trigger, any -> new ArrayList<>())
                        .add(fields.getOrDefault("id", Integer.toString(number))));
    }

    private void declare(List<String> words, long connections) {
        String first = words.get(0).toLowerCase(Locale.ROOT);
        if (first.equals("trigger")) {
            declareTrigger(words);
        } else if (!HEADERS.contains(first) || words.size() != 2) {
            throw new InputException(
                    first.equals("tiers")
                            ? "this is an htsim topology; give it with --topology"
                            : "expected SRC->DST id N start TIME size BYTES, or a trigger");
        } else if (first.equals("connections") && UnitParser.whole(words.get(1)) != connections) {
            throw new InputException(words.get(1) + " connections are declared, but the file has " + connections);
        }
    }

    /** Only a trigger that waits for all its flows, and then starts all that wait for it, can be said with "after". */
    private void declareTrigger(List<String> words) {
        Matcher form = Pattern.compile("trigger id (\\S+) (?:oneshot|barrier count (\\d{1,9}))")
                .matcher(String.join(" ", words).toLowerCase(Locale.ROOT));
        if (!form.matches()) {
            throw new InputException("expected 'trigger id N oneshot' or 'trigger id N barrier count N';"
                    + " other triggers are not supported");
        }
        int firers = firersByTrigger.getOrDefault(form.group(1), List.of()).size();
        int count = form.group(2) == null ? 1 : Integer.parseInt(form.group(2));
        if (firers != count) {
            throw new InputException("the trigger waits for " + count + " of the flows, but " + firers + " fire it");
        }
        triggers.add(form.group(1));
    }

    private Flow flow(List<String> words) {
        String[] ends = words.get(0).split("->", -1);
        Map<String, String> fields = fields(words);
        for (String field : List.of("trigger", FIRING.get(0), FIRING.get(1))) {
            if (fields.containsKey(field) && !triggers.contains(fields.get(field))) {
                throw new InputException("no line declares the trigger " + UserText.quote(fields.get(field)));
            }
        }
        boolean endless = UnitParser.number(fields.get("size")).signum() == 0;
        return new Flow(
                        fields.getOrDefault("id", Integer.toString(trace.size() + 1)),
                        trace.host(ends[0]),
                        trace.host(ends[1]),
                        endless ? Flow.ENDLESS_BYTES : TraceBuilder.scaled(fields.get("size"), sizeUnit),
                        TraceBuilder.scaled(fields.getOrDefault("start", "0"), timeUnit))
                .inJob(firersByTrigger.getOrDefault(fields.get("trigger"), List.of()), "");
    }

    private static Map<String, String> fields(List<String> words) {
        Map<String, String> fields = new HashMap<>();
        for (int i = 1; i + 1 < words.size(); i += 2) {
            String field = words.get(i).toLowerCase(Locale.ROOT);
            if (!FIELDS.contains(field)) {
                throw new InputException(
                        field.equals("msg")
                                ? "several messages on one connection ('msg') are not supported; make each a flow"
                                : UserText.quote(field) + " is not supported; a flow has id, size, start and triggers");
            }
            fields.put(field, words.get(i + 1));
        }
        if (words.get(0).split("->", -1).length != 2
                || words.size() != 1 + 2 * fields.size()
                || !(fields.containsKey("start") || fields.containsKey("trigger"))
                || !fields.containsKey("size")) {
            throw new InputException("expected SRC->DST id N start TIME size BYTES");
        }
        return fields;
    }
}
