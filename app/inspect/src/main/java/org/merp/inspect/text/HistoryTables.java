package org.merp.inspect.text;

import org.merp.inspect.answer.EndedAnswer;
import org.merp.inspect.answer.EventsAnswer;

/** The answers to {@code ended} and {@code events}. They give times of day, so that a watched list stands still. */
final class HistoryTables {
    private HistoryTables() {}

    static String ended(EndedAnswer answer) {
        ColumnLayout grid = new ColumnLayout("llllrrrrl")
                .row("ended (UTC)", "id", "name", "outcome", "size", "took", "deadline", "ratio", "path");
        for (EndedAnswer.EndedRow flow : answer.flows) {
            grid.row(
                    timeOfDay(flow.time),
                    flow.id,
                    CellText.name(flow.name, CellText.NONE),
                    CellText.words(flow.outcome),
                    CellText.size(flow.sizeBytes),
                    CellText.time(flow.completionNanos),
                    CellText.time(flow.deadlineNanos),
                    CellText.ratio(flow.expansionRatio),
                    CellText.path(flow.path));
        }
        return TextTables.page(grid, answer, answer.flows.size(), "ended flows", "no ended flows");
    }

    static String events(EventsAnswer answer) {
        ColumnLayout grid = new ColumnLayout("lll").row("time (UTC)", "event", "what happened");
        answer.events.forEach(event -> grid.row(timeOfDay(event.time), CellText.words(event.kind), event.text));
        return TextTables.page(grid, answer, answer.events.size(), "events", "no events");
    }

    private static String timeOfDay(String iso) {
        return iso.replace('T', ' ').replace("Z", "");
    }
}
