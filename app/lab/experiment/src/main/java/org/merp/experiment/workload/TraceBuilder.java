package org.merp.experiment.workload;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.input.TextFile;
import org.merp.text.QuantityText;
import org.merp.text.UnitParser;
import org.merp.text.UserText;

/** Collects a file's flows and the lines that they came from. */
final class TraceBuilder {
    private static final int LONGEST_ID = 200;

    private final TextFile file;
    private final String format;
    private final List<Flow> flows = new ArrayList<>();
    private final Map<String, Long> lineById = new HashMap<>();
    private final Map<Long, String> hostByNumber = new HashMap<>();
    private final List<String> notes;
    private boolean nodes;

    /** Refuses at once a file that is going to have too many flows. */
    TraceBuilder(TextFile file, String format, long expectedFlows) {
        this.file = file;
        this.format = format;
        this.notes = new ArrayList<>(file.notes());
        InputLimits.check((double) expectedFlows, InputLimits.FLOWS, "flows in " + file.name());
    }

    void add(Flow flow, long line) {
        if (flow.id().isEmpty() || flow.id().length() > LONGEST_ID) {
            throw new InputException("the id must have from 1 to " + LONGEST_ID + " characters");
        }
        Long earlier = lineById.putIfAbsent(TextFile.decoded(flow.id()), line);
        if (earlier != null) {
            throw new InputException("the id " + UserText.quote(flow.id()) + " is already used on line " + earlier);
        }
        flows.add(flow);
    }

    /** The name of a host that the file numbers from 0. */
    String host(String number) {
        long index = UnitParser.whole(number);
        if (index < 0 || index >= InputLimits.HOSTS) {
            throw new InputException("host " + index + " is outside the limit of 0 to " + (InputLimits.HOSTS - 1));
        }
        return hostByNumber.computeIfAbsent(index, key -> "h" + (key + 1));
    }

    /** The same for a file whose numbers count switches too. */
    String node(String number) {
        nodes = true;
        return host(number);
    }

    /** A quantity of the file times its unit, to the nearest whole number. */
    static long scaled(String text, BigDecimal unit) {
        return UnitParser.rounded(UnitParser.number(text).multiply(unit), text);
    }

    void note(String sentence) {
        notes.add(sentence);
    }

    int size() {
        return flows.size();
    }

    /** Of the first so many flows in the file. */
    double meanBytes(int count) {
        return flows.stream().limit(count).mapToLong(Flow::sizeBytes).average().orElse(0);
    }

    Trace build() {
        return build(size(), meanBytes(size()));
    }

    /** A trace that runs only its first flows unless it is asked for more. */
    Trace build(int defaultCount, double meanBytes) {
        if (flows.isEmpty()) {
            throw file.refusal("the file has no flows");
        }
        if (!hostByNumber.isEmpty()) {
            note("The file counts hosts from 0, so its host 0 is the topology's first"
                    + (nodes ? ", unless that is a link list with the same node numbers." : "."));
        }
        long[] lines = flows.stream().mapToLong(flow -> lineById.get(flow.id())).toArray();
        StartOrder.check(flows, flow -> file.name() + ":" + lines[flow]);
        long endless =
                flows.stream().limit(defaultCount).filter(Flow::isEndless).count();
        if (endless > 0) {
            note(QuantityText.count(endless) + " of the flows are endless: they count as 1 TB, and run until --until.");
        }
        Trace.Numbering numbers = nodes ? Trace.Numbering.NODES : Trace.Numbering.HOSTS;
        return new Trace(
                file.name(),
                format,
                flows,
                lines,
                defaultCount,
                meanBytes,
                notes,
                hostByNumber.isEmpty() ? Trace.Numbering.NAMES : numbers);
    }
}
