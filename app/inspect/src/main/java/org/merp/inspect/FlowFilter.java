package org.merp.inspect;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import org.merp.core.flow.FlowReport;
import org.merp.core.network.Link;
import org.merp.core.scheduler.FlowStatus;

/** Passes the flows that have some text in their id, name, state, hosts or path, in any letter case. Single use. */
final class FlowFilter implements Predicate<FlowStatus> {
    private final SchedulerSnapshot snapshot;
    private final String text;
    private final boolean fitsAnId;
    private final Map<String, Boolean> nodes = new HashMap<>();

    FlowFilter(String text, SchedulerSnapshot snapshot) {
        this.snapshot = snapshot;
        this.text = text.toLowerCase(Locale.ROOT);
        fitsAnId = text.matches("[0-9.:-]+");
    }

    @Override
    public boolean test(FlowStatus flow) {
        FlowReport report = flow.report();
        return text.isEmpty()
                || isIn(snapshot.nameOf(flow))
                || isIn(FlowState.of(flow).name().replace('_', ' '))
                || isInNode(report.source())
                || isInNode(report.destination())
                || (fitsAnId && isIn(FlowIdText.of(report.key())))
                || isInPath(flow);
    }

    private boolean isInPath(FlowStatus flow) {
        for (Link link : SchedulerSnapshot.linksOf(flow)) {
            if (isInNode(link.to())) {
                return true;
            }
        }
        return false;
    }

    private boolean isInNode(String node) {
        return nodes.computeIfAbsent(node, unseen -> isIn(snapshot.displayName(node)));
    }

    private boolean isIn(String words) {
        return words.toLowerCase(Locale.ROOT).contains(text);
    }
}
