package org.merp.experiment.scenario;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.topology.NodeNames;
import org.merp.text.QuantityText;
import org.merp.text.UnitParser;
import org.merp.text.UserText;

/** The cable between two nodes goes down in both directions, and stays down. */
public record LinkFailure(String a, String b, long atNanos) {
    private static final Pattern FORM = Pattern.compile("([\\w.]+)-([\\w.-]+)@(.+)");

    public LinkFailure {
        if (atNanos < 0 || atNanos > InputLimits.TIME_NANOS) {
            throw new InputException(
                    "a link must fail between 0 and " + QuantityText.exactTime(InputLimits.TIME_NANOS));
        }
    }

    /** Reads {@code A-B@TIME}, as in {@code a1-e1@10ms}. */
    public static LinkFailure parse(String text) {
        Matcher parts = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            throw new InputException(UserText.quote(text) + " is not A-B@TIME, as in a1-e1@10ms");
        }
        return new LinkFailure(parts.group(1), parts.group(2), UnitParser.nanos(parts.group(3)));
    }

    /** This failure with the network's own names for its ends, which may have hyphens. Refuses one that it lacks. */
    LinkFailure in(Network network) {
        NodeNames names = new NodeNames(network);
        String both = a + "-" + b;
        for (int at = both.indexOf('-'); at >= 0; at = both.indexOf('-', at + 1)) {
            Optional<String> first = names.node(both.substring(0, at));
            Optional<String> second = names.node(both.substring(at + 1));
            if (first.isPresent() && second.isPresent()) {
                LinkFailure named = new LinkFailure(first.get(), second.get(), atNanos);
                named.checkJoined(network);
                return named;
            }
        }
        throw new InputException("the topology has no host or switch named "
                + UserText.quote(names.node(a).isPresent() ? b : a));
    }

    private void checkJoined(Network network) {
        List<String> neighbours = network.linksFrom(a).stream().map(Link::to).toList();
        if (!neighbours.contains(b)) {
            throw new InputException("no link joins " + a + " and " + b + "; " + a + " is joined to "
                    + String.join(", ", neighbours.subList(0, Math.min(8, neighbours.size())))
                    + (neighbours.size() > 8 ? " and more" : ""));
        }
    }

    @Override
    public String toString() {
        return a + "-" + b + "@" + QuantityText.exactTime(atNanos);
    }
}
