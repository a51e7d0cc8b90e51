package org.merp.inspect;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.merp.core.flow.FlowReport;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.inspect.observed.ObservedFlow;

/**
 * Passes the flows that some text stands for, in any letter case. Hosts, switches, links and the numbers of an id match
 * whole, so that {@code h1} is not {@code h10}. Names and states match in part. Single use.
 */
final class FlowFilter {
    private static final Pattern ARROW = Pattern.compile(" *(?:->|>|\u2192) *");

    private final Function<String, String> displayNames;
    private final String text;
    private final List<String> nodes;
    private final Pattern inId;
    private final boolean namesANode;
    private final Map<String, String> lowerNames = new HashMap<>();

    FlowFilter(String match, Network network, Function<String, String> displayNames) {
        this.displayNames = displayNames;
        text = lower(match.strip());
        nodes = List.of(ARROW.split(text, -1));
        inId = text.matches("[0-9.:-]+")
                ? Pattern.compile((text.matches("\\d.*") ? "(?<![0-9.])" : "")
                        + Pattern.quote(text)
                        + (text.matches(".*\\d") ? "(?![0-9])" : ""))
                : null;
        namesANode = !text.isEmpty()
                && Stream.concat(network.hosts().stream(), network.switches().stream())
                        .anyMatch(node -> isCalled(node, text));
    }

    /** The state may be an outcome. */
    boolean passes(ObservedFlow flow, Enum<?> state, List<Link> path) {
        if (text.isEmpty()) {
            return true;
        }
        FlowReport report = flow.report();
        String name = lower(flow.name());
        return (namesANode ? name.equals(text) : name.contains(text) || isIn(state))
                || (inId != null && inId.matcher(FlowIdText.of(report.key())).find())
                || follow(List.of(report.source(), report.destination()))
                || (!path.isEmpty() && follow(nodesOf(path)));
    }

    private boolean isIn(Enum<?> state) {
        return AnswerJson.word(state).replace('_', ' ').contains(text.replace('_', ' '));
    }

    /** Whether the text's nodes come one after another somewhere on the route. */
    private boolean follow(List<String> route) {
        for (int start = 0; start + nodes.size() <= route.size(); start++) {
            int matched = 0;
            while (matched < nodes.size() && isCalled(route.get(start + matched), nodes.get(matched))) {
                matched++;
            }
            if (matched == nodes.size()) {
                return true;
            }
        }
        return false;
    }

    private boolean isCalled(String node, String name) {
        return node.equalsIgnoreCase(name)
                || lowerNames
                        .computeIfAbsent(node, unseen -> lower(displayNames.apply(node)))
                        .equals(name);
    }

    private static List<String> nodesOf(List<Link> path) {
        String[] route = new String[path.size() + 1];
        route[0] = path.get(0).from();
        for (int hop = 0; hop < path.size(); hop++) {
            route[hop + 1] = path.get(hop).to();
        }
        return List.of(route);
    }

    private static String lower(String words) {
        return words.toLowerCase(Locale.ROOT);
    }
}
