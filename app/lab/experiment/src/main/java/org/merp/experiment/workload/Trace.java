package org.merp.experiment.workload;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.merp.core.network.Network;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.topology.NodeNames;
import org.merp.text.QuantityText;
import org.merp.text.UserText;

/** The flows that a file lists. */
public final class Trace implements WorkloadFile {
    /** What the file's hosts are. Where they are numbers, its 0 is kept as {@code h1}. */
    enum Numbering {
        NAMES,
        HOSTS,
        /** Numbers that hosts and switches share, if the topology has such. */
        NODES
    }

    private final String name;
    private final String format;
    private final List<Flow> flows;
    private final long[] lines;
    private final int defaultCount;
    private final double meanBytes;
    private final List<String> notes;
    private final Numbering numbering;

    Trace(
            String name,
            String format,
            List<Flow> flows,
            long[] lines,
            int defaultCount,
            double meanBytes,
            List<String> notes,
            Numbering numbering) {
        this.name = name;
        this.format = format;
        this.flows = List.copyOf(flows);
        this.lines = lines;
        this.numbering = numbering;
        this.defaultCount = defaultCount;
        this.meanBytes = meanBytes;
        this.notes = List.copyOf(notes);
    }

    /** The flows that a run gets unless it asks for a count, in the order of the file. */
    public List<Flow> flows() {
        return flows.subList(0, defaultCount);
    }

    /** The first flows of the file, in its order, between a network's hosts. Refuses by line what cannot run there. */
    public List<Flow> flowsOn(Network network, Map<Integer, String> hostByNode, OptionalInt count) {
        if (count.orElse(0) > flows.size()) {
            throw new InputException(name + ": the file has " + QuantityText.count(flows.size())
                    + " flows, fewer than the count of " + QuantityText.count(count.getAsInt()));
        }
        List<Flow> chosen = flows.subList(0, count.orElse(defaultCount));
        NodeNames names = new NodeNames(network);
        Map<String, String> hosts = new HashMap<>();
        UnaryOperator<String> host =
                given -> hosts.computeIfAbsent(given, any -> host(given, network, names, hostByNode));
        List<Flow> placed = new ArrayList<>();
        for (Flow flow : chosen) {
            try {
                placed.add(flow.between(host.apply(flow.src()), host.apply(flow.dst())));
            } catch (InputException unknown) {
                int needed = hostsNeeded(chosen);
                boolean tooFew = needed > network.hosts().size() && needed <= InputLimits.HOSTS;
                throw new InputException(
                        where(placed.size()) + ": " + unknown.getMessage()
                                + (tooFew ? ", and the file needs one as large as --topology star:" + needed : ""),
                        unknown);
            }
        }
        StartOrder.check(placed, this::where);
        return placed;
    }

    /** The file and line of the flow at this place in it. */
    public String where(int flow) {
        return name + ":" + lines[flow];
    }

    private String host(String given, Network network, NodeNames names, Map<Integer, String> hostByNode) {
        if (numbering == Numbering.NAMES) {
            return names.host(given);
        }
        int number = Integer.parseInt(given.substring(1)) - 1;
        if (numbering == Numbering.NODES && !hostByNode.isEmpty()) {
            return Optional.ofNullable(hostByNode.get(number))
                    .orElseThrow(() -> new InputException("node " + number + " is not a host of the topology"));
        }
        if (number >= network.hosts().size()) {
            throw new InputException("unknown host " + UserText.quote(given) + "; " + names.hosts());
        }
        return network.hosts().get(number);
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
