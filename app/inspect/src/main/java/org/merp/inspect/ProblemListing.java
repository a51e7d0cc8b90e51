package org.merp.inspect;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.merp.core.network.Link;
import org.merp.inspect.answer.CheckAnswer;
import org.merp.inspect.answer.Problem;
import org.merp.inspect.observed.RateFinding;

/** The answer to {@code check}: the problems that the controller knows of, and those that measured rates show. */
final class ProblemListing {
    private static final String SET_THE_RATE =
            "tell the controller the true rate, with 'merp controller --link-rate RATE' or ONOS's linkRate setting.";

    private ProblemListing() {}

    static Supplier<CheckAnswer> capture(Query query, InspectedState subject) {
        query.allow();
        CheckAnswer answer = new CheckAnswer();
        answer.problems.addAll(subject.problems);
        answer.interfaces.addAll(subject.interfaces);
        List<RateFinding> findings = subject.observed.audit.findings(subject.nowNanos);
        return () -> {
            // One wrong setting shows on every link, and is one problem.
            Map<Boolean, List<RateFinding>> byDirection =
                    findings.stream().collect(Collectors.partitioningBy(RateFinding::isTooFast));
            byDirection.values().stream()
                    .filter(alike -> !alike.isEmpty())
                    .forEach(alike -> answer.problems.add(problem(alike.get(0), alike.size() - 1, subject)));
            Set<List<String>> named = new HashSet<>();
            subject.others.forEach(other -> answer.problems.addAll(other.check.problems));
            answer.problems.removeIf(
                    problem -> !subject.others.isEmpty() && !named.add(List.of(problem.kind, problem.subject)));
            return answer;
        };
    }

    private static Problem problem(RateFinding finding, int others, InspectedState subject) {
        Link link = finding.link;
        String name = subject.displayNames.apply(link.from()) + ">" + subject.displayNames.apply(link.to());
        String stated = name + " is taken to run at " + rate(link.rateBps()) + ", but ";
        String measured = rate(finding.measuredBps);
        String more = others == 0 ? "" : " So it is on " + others + (others == 1 ? " more link." : " more links.");
        if (finding.isTooFast()) {
            return Problem.of(
                    "link-rate",
                    name,
                    stated + (finding.counted ? "its port has sent " : "a flow has crossed it at ") + measured + "."
                            + more + " The rate is wrong, or the interface has no queues to hold it to that.",
                    "Set up the queues with 'merp queues', or " + SET_THE_RATE);
        }
        return Problem.of(
                "link-rate",
                name,
                stated + "a flow that had its whole path to itself got only " + measured + "." + more
                        + " A virtual port states such a rate whatever it can carry.",
                "Unless the flow's own hosts are that slow, give the links a rate that they hold with 'merp queues',"
                        + " and " + SET_THE_RATE);
    }

    private static String rate(long bps) {
        boolean giga = bps >= 1_000_000_000;
        return BigDecimal.valueOf(bps, giga ? 9 : 6)
                        .round(new MathContext(3))
                        .stripTrailingZeros()
                        .toPlainString()
                + (giga ? " Gbit/s" : " Mbit/s");
    }
}
