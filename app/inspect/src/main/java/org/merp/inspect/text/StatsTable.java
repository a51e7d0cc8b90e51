package org.merp.inspect.text;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.merp.inspect.AnswerJson;
import org.merp.inspect.answer.StatsAnswer;

/** The answer to {@code stats}, a line for each figure. */
final class StatsTable {
    private StatsTable() {}

    static String render(StatsAnswer stats) {
        ColumnLayout grid = new ColumnLayout("ll")
                .row("leader", stats.leader)
                .row("switches", Integer.toString(stats.switches))
                .row("links", Integer.toString(stats.links))
                .row("hosts", Integer.toString(stats.hosts))
                .row("flows", byKind(stats.states))
                .row("ended", byKind(stats.outcomes))
                .row("rules", Integer.toString(stats.rules))
                .row("worst planned ratio", CellText.ratio(stats.worstRatio))
                .row("deadlines met", deadlines(stats.deadlines))
                .row("control loop", latency(stats.latency));
        if (stats.shards.size() > 1) {
            grid.row("", "");
            stats.shards.forEach(shard ->
                    grid.row("shard " + shard.node, shard.flows + " flows; " + String.join(" ", shard.switches)));
        }
        for (Object section : List.of(stats.counters, stats.gauges, stats.settings)) {
            addAll(grid.row("", ""), section);
        }
        return grid.toString();
    }

    /** A line for each field or key of the section, whose name ends in its unit. */
    static ColumnLayout addAll(ColumnLayout grid, Object section) {
        AnswerJson.tree(section).fields().forEachRemaining(field -> add(grid, field.getKey(), field.getValue()));
        return grid;
    }

    private static void add(ColumnLayout grid, String name, JsonNode value) {
        String label = CellText.words(name.replaceFirst("_(nanos|bytes)$", ""));
        if (name.endsWith("_nanos")) {
            grid.row(label, CellText.time(value.numberValue()));
        } else {
            grid.row(label, name.endsWith("_bytes") ? CellText.size(value.numberValue()) : value.asText());
        }
    }

    private static String byKind(Map<String, ? extends Number> states) {
        String counts = states.entrySet().stream()
                .filter(state -> state.getValue().longValue() > 0)
                .map(state -> state.getValue() + " " + CellText.words(state.getKey()))
                .collect(Collectors.joining(", "));
        long total = states.values().stream().mapToLong(Number::longValue).sum();
        return total + (counts.isEmpty() ? "" : " (" + counts + ")");
    }

    private static String deadlines(StatsAnswer.DeadlineCounts deadlines) {
        long met = deadlines.met;
        long all = met + deadlines.missed;
        return all == 0 ? CellText.NONE : String.format(Locale.ROOT, "%d of %d (%.1f%%)", met, all, 100.0 * met / all);
    }

    private static String latency(StatsAnswer.LoopLatency latency) {
        return latency.count == 0
                ? CellText.NONE
                : "median " + CellText.time(latency.medianNanos) + ", p99 " + CellText.time(latency.p99Nanos);
    }
}
