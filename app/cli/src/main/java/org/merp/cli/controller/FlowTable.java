package org.merp.cli.controller;

import java.util.List;
import java.util.Locale;
import org.merp.api.v1.Flow;
import org.merp.experiment.chart.Table;
import org.merp.experiment.text.Figures;

/** Flows as a table for a terminal. Names come from the network; the table makes every cell printable. */
final class FlowTable {
    private static final List<String> HEADINGS =
            List.of("name", "from", "to", "size", "left", "age", "rank", "ratio", "via");
    private static final int MAX_NAME_CHARACTERS = 40;

    private FlowTable() {}

    static String render(List<Flow> flows) {
        if (flows.isEmpty()) {
            return "no flows\n";
        }
        return new Table(HEADINGS, flows.stream().map(FlowTable::row).toList()).text();
    }

    private static List<String> row(Flow flow) {
        List<String> path = flow.getPathList();
        boolean scheduled = path.size() > 2;
        return List.of(
                name(flow.getName()),
                flow.getSource() + ":" + flow.getSourcePort(),
                flow.getDestination() + ":" + flow.getDestinationPort(),
                Figures.size((double) flow.getSizeBytes()),
                Figures.size((double) flow.getRemainingBytes()),
                Figures.time((double) flow.getAgeNanos()),
                scheduled ? flow.getRank().name().replace("RANK_", "").toLowerCase(Locale.ROOT) : "unscheduled",
                scheduled ? Figures.number(flow.getExpansionRatio()) : "-",
                scheduled ? String.join(">", path.subList(1, path.size() - 1)) : "-");
    }

    private static String name(String name) {
        if (name.codePointCount(0, name.length()) > MAX_NAME_CHARACTERS) {
            return name.substring(0, name.offsetByCodePoints(0, MAX_NAME_CHARACTERS - 3)) + "...";
        }
        return name.isEmpty() ? "-" : name;
    }
}
