package org.merp.experiment.workload;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.text.UnitParser;
import org.merp.text.UserText;

/** A collective operation among hosts, as flows that start at time zero or wait for each other. */
public record Collective(boolean ring, long sizeBytes) {
    private static final Pattern FORM = Pattern.compile("(?is)(all-reduce|all-to-all)(?::(.*))?");

    /** Whether the text is meant as one, well formed or not. */
    public static boolean isNamedBy(String text) {
        return FORM.matcher(text).matches();
    }

    /** Reads {@code all-reduce:SIZE}, the size of the whole buffer, or {@code all-to-all:SIZE}, that for each pair. */
    public static Collective parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches() || parts.group(2) == null) {
            throw new InputException(UserText.quote(text) + " is neither all-reduce:SIZE nor all-to-all:SIZE");
        }
        return new Collective(parts.group(1).equalsIgnoreCase("all-reduce"), UnitParser.bytes(parts.group(2)));
    }

    /** In a ring each host sends to the next in the list. */
    public List<Flow> flows(List<String> hosts) {
        int count = hosts.size();
        if (count < 2) {
            throw new InputException("a collective needs at least two hosts");
        }
        int steps = (ring ? 2 : 1) * (count - 1);
        InputLimits.check((double) steps * count, InputLimits.FLOWS, "flows in the collective");
        List<Flow> flows = new ArrayList<>();
        for (int step = 1; step <= steps; step++) {
            for (int host = 0; host < count; host++) {
                String id = step + "_" + hosts.get(host);
                if (ring) {
                    // A host passes on the part that it was sent in the step before.
                    List<String> after =
                            step == 1 ? List.of() : List.of((step - 1) + "_" + hosts.get((host + count - 1) % count));
                    flows.add(new Flow(
                                    id,
                                    hosts.get(host),
                                    hosts.get((host + 1) % count),
                                    (sizeBytes + count - 1) / count,
                                    0)
                            .inJob(after, "step-" + step));
                } else {
                    flows.add(new Flow(id, hosts.get(host), hosts.get((host + step) % count), sizeBytes, 0)
                            .inJob(List.of(), "all-to-all"));
                }
            }
        }
        return flows;
    }
}
