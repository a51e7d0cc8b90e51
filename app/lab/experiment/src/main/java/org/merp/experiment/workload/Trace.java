package org.merp.experiment.workload;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.merp.core.network.Network;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.text.QuantityText;
import org.merp.text.UserText;

/** The flows that a file lists. */
public final class Trace implements WorkloadFile {
    private final String name;
    private final String format;
    private final List<Flow> flows;
    private final long[] lines;
    private final int defaultCount;
    private final double meanBytes;
    private final List<String> notes;

    Trace(
            String name,
            String format,
            List<Flow> flows,
            long[] lines,
            int defaultCount,
            double meanBytes,
            List<String> notes) {
        this.name = name;
        this.format = format;
        this.flows = List.copyOf(flows);
        this.lines = lines;
        this.defaultCount = defaultCount;
        this.meanBytes = meanBytes;
        this.notes = List.copyOf(notes);
    }

    /** The flows that a run gets unless it asks for a count, in the order of the file. */
    public List<Flow> flows() {
        return flows.subList(0, defaultCount);
    }

    /** The first flows of the file, in its order. Refuses, by line, one whose host the network lacks. */
    public List<Flow> flowsOn(Network network, OptionalInt count) {
        if (count.orElse(0) > flows.size()) {
            throw new InputException(name + ": the file has " + QuantityText.count(flows.size())
                    + " flows, fewer than the count of " + QuantityText.count(count.getAsInt()));
        }
        List<Flow> chosen = flows.subList(0, count.orElse(defaultCount));
        for (int i = 0; i < chosen.size(); i++) {
            for (String host : List.of(chosen.get(i).src(), chosen.get(i).dst())) {
                if (!network.isHost(host)) {
                    int needed = hostsNeeded(chosen);
                    int hosts = network.hosts().size();
                    throw new InputException(name + ":" + lines[i] + ": unknown host " + UserText.quote(host)
                            + "; the topology has h1 to h" + hosts
                            + (needed > hosts && needed <= InputLimits.HOSTS
                                    ? ", and the file needs one as large as --topology star:" + needed
                                    : ""));
                }
            }
        }
        return chosen;
    }

    /** The greatest number among the flows' hosts. */
    public static int hostsNeeded(List<Flow> flows) {
        return flows.stream()
                .flatMap(flow -> Stream.of(flow.src(), flow.dst()))
                .distinct()
                .filter(host -> host.matches("h\\d{1,9}"))
                .mapToInt(host -> Integer.parseInt(host.substring(1)))
                .max()
                .orElse(0);
    }

    @Override
    public String format() {
        return format;
    }

    @Override
    public double meanBytes() {
        return meanBytes;
    }

    @Override
    public List<String> notes() {
        return notes;
    }
}
