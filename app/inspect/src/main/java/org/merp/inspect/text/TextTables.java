package org.merp.inspect.text;

import static org.merp.inspect.text.CellText.ratio;
import static org.merp.inspect.text.CellText.size;
import static org.merp.inspect.text.CellText.time;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.merp.inspect.AnswerJson;
import org.merp.inspect.Query;
import org.merp.inspect.answer.CheckAnswer;
import org.merp.inspect.answer.EndedAnswer;
import org.merp.inspect.answer.EventsAnswer;
import org.merp.inspect.answer.FlowAnswer;
import org.merp.inspect.answer.FlowRow;
import org.merp.inspect.answer.FlowsAnswer;
import org.merp.inspect.answer.LinksAnswer;
import org.merp.inspect.answer.ListPage;
import org.merp.inspect.answer.PathsAnswer;
import org.merp.inspect.answer.Problem;
import org.merp.inspect.answer.StatsAnswer;

/** Answers as text for a terminal, the same in ONOS's shell and from {@code merp}. */
public final class TextTables {
    private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]|\\$(?=\\{)");

    private TextTables() {}

    /** Whole lines, with no control character but their ends. */
    public static String render(Query query, JsonNode answer) {
        switch (query.topic()) {
            case "flows":
                return flows(AnswerJson.bind(answer, FlowsAnswer.class));
            case "flow":
                FlowAnswer flow = AnswerJson.bind(answer, FlowAnswer.class);
                return flow(flow) + hops(flow.hops);
            case "links":
                return links(AnswerJson.bind(answer, LinksAnswer.class));
            case "paths":
                return paths(AnswerJson.bind(answer, PathsAnswer.class));
            case "stats":
                return StatsTable.render(AnswerJson.bind(answer, StatsAnswer.class));
            case "ended":
                return HistoryTables.ended(AnswerJson.bind(answer, EndedAnswer.class));
            case "events":
                return HistoryTables.events(AnswerJson.bind(answer, EventsAnswer.class));
            case "check":
                return problems(AnswerJson.bind(answer, CheckAnswer.class).problems);
            default:
                throw new IllegalArgumentException(query.topic() + " has no table");
        }
    }

    /** Only the settings, of an answer to {@code stats}. */
    public static String settings(JsonNode stats) {
        return StatsTable.addAll(new ColumnLayout("ll"), AnswerJson.bind(stats, StatsAnswer.class).settings)
                .toString();
    }

    /** The text with a question mark for all that a terminal would act on, or that log4j would look up. */
    public static String printable(String text) {
        return CONTROLS.matcher(text).replaceAll("?");
    }

    private static String flows(FlowsAnswer answer) {
        ColumnLayout grid = new ColumnLayout("lllrrrrrrl")
                .row("id", "name", "state", "rate", "size", "left", "age", "deadline", "planned ratio", "path");
        for (FlowRow flow : answer.flows) {
            grid.row(
                    flow.id,
                    CellText.name(flow.name, CellText.NONE),
                    CellText.words(flow.state),
                    CellText.rate(flow.measuredBps),
                    size(flow.sizeBytes),
                    size(flow.remainingBytes),
                    time(flow.ageNanos),
                    time(flow.deadlineNanos),
                    ratio(flow.expansionRatio),
                    CellText.path(flow.path));
        }
        return page(grid, answer, answer.flows.size(), "flows", "no flows");
    }

    private static String flow(FlowAnswer flow) {
        String name = flow.name;
        String moved = flow.movedAgoNanos == null ? "" : ", moved " + time(flow.movedAgoNanos) + " ago";
        return new ColumnLayout("ll")
                .row("id", flow.id)
                .row("name", name.isEmpty() ? CellText.NONE : name)
                .row("path", CellText.path(flow.path) + moved)
                .row("size", size(flow.sizeBytes) + ", " + size(flow.remainingBytes) + " left")
                .row("age", time(flow.ageNanos))
                .row("deadline", time(flow.deadlineNanos))
                .row("rate", CellText.rate(flow.measuredBps) + ", reported " + time(flow.reportedAgoNanos) + " ago")
                .row("state", flow.why)
                .row("", "")
                .row("planned state", flow.plannedState == null ? CellText.NONE : CellText.words(flow.plannedState))
                .row("planned rank", flow.rank == null ? CellText.NONE : flow.rank)
                .row("planned ratio", ratio(flow.expansionRatio))
                .row("planned asr, esr", CellText.rate(flow.asrBps) + ", " + CellText.rate(flow.esrBps))
                .toString();
    }

    private static String hops(List<FlowAnswer.Hop> hops) {
        ColumnLayout grid = new ColumnLayout("lrlrrrl")
                .row("link", "in use", "planned rank", "place", "virtual deadline", "ratio", "behind");
        for (FlowAnswer.Hop hop : hops) {
            grid.row(
                    CellText.link(hop),
                    CellText.use(hop),
                    hop.rank,
                    hop.place + " of " + hop.flows,
                    "in " + time(hop.virtualDeadlineNanos),
                    ratio(hop.expansionRatio),
                    CellText.label(hop.ahead));
        }
        return hops.isEmpty() ? "" : "\n" + grid;
    }

    private static String links(LinksAnswer answer) {
        ColumnLayout grid = new ColumnLayout("lrrrrrrll")
                .row(
                        "link",
                        "rate",
                        "in use",
                        "flows",
                        "backlog",
                        "drains in",
                        "worst ratio",
                        "planned first",
                        "second");
        for (LinksAnswer.LinkRow link : answer.links) {
            grid.row(
                    CellText.link(link),
                    CellText.rate(link.rateBps),
                    CellText.use(link),
                    Integer.toString(link.flows),
                    size(link.backlogBytes),
                    time(link.drainNanos),
                    ratio(link.worstRatio),
                    CellText.label(link.queue.isEmpty() ? null : link.queue.get(0)),
                    CellText.label(link.queue.size() < 2 ? null : link.queue.get(1)));
        }
        return page(grid, answer, answer.links.size(), "links", "no link has flows");
    }

    private static String paths(PathsAnswer answer) {
        ColumnLayout grid = new ColumnLayout("lrr").row("path, best first", "ratio (GPE)", "tail rate (GMER)");
        for (PathsAnswer.PathRow path : answer.paths) {
            grid.row(CellText.path(path.path), ratio(path.expansionRatio), CellText.rate(path.tailRateBps));
        }
        return page(grid, answer, answer.paths.size(), "paths", "no path joins these hosts");
    }

    private static String problems(List<Problem> problems) {
        if (problems.isEmpty()) {
            return "no problems found\n";
        }
        return problems.stream()
                .map(problem -> printable(problem.subject + ": " + problem.text + " [" + problem.kind + "]") + "\n"
                        + printable("  Cure: " + problem.cure) + "\n")
                .collect(Collectors.joining("\n"));
    }

    /** Says so when the grid is not the whole list. */
    static String page(ColumnLayout grid, ListPage answer, int shown, String list, String whenNone) {
        int total = answer.total;
        if (total == 0) {
            return whenNone + "\n";
        }
        String note = shown + " of " + total + " " + list + "; --offset and --limit choose others\n";
        return grid + (shown < total ? note : "");
    }
}
