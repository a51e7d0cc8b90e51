package org.merp.experiment.topology;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Pattern;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.input.TextFile;
import org.merp.text.UserText;

/** Collects a topology file's nodes and cables, and refuses by line what is no network. */
final class CablingBuilder {
    private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_.-]{0,63}");

    /** The longest path that is accepted, in links between switches. */
    private static final int MOST_HOPS = 64;

    private final TextFile file;
    private final Map<String, Integer> lineByName = new LinkedHashMap<>();
    private final Map<String, String> nameByLowerCase = new HashMap<>();
    private final Set<String> hosts = new LinkedHashSet<>();
    private final List<String> switches = new ArrayList<>();
    private final Map<String, List<String>> neighbours = new HashMap<>();
    private final List<Cabling.Cable> cables = new ArrayList<>();

    CablingBuilder(TextFile file) {
        this.file = file;
    }

    void host(String name, int line) {
        declare(name, line);
        hosts.add(name);
        limit(hosts.size(), InputLimits.HOSTS, "or more hosts", line);
    }

    void addSwitch(String name, int line) {
        declare(name, line);
        switches.add(name);
        limit(switches.size(), InputLimits.SWITCHES, "or more switches", line);
    }

    void cable(String a, String b, OptionalLong rateBps, OptionalLong delayNanos, int line) {
        limit(cables.size() + 1, InputLimits.CABLES, "or more cables", line);
        file.at(line, () -> {
            rateBps.ifPresent(InputLimits::rateBps);
            delayNanos.ifPresent(InputLimits::delayNanos);
            return line;
        });
        for (String end : List.of(a, b)) {
            if (!lineByName.containsKey(end)) {
                throw file.refusal(line, "no host or switch is named " + UserText.quote(end));
            }
            if (hosts.contains(end) && !neighbours.get(end).isEmpty()) {
                throw file.refusal(line, "the host " + end + " has a second link; a host has one, to a switch");
            }
        }
        if (a.equals(b)) {
            throw file.refusal(line, "the link goes from " + a + " to itself");
        }
        if (hosts.contains(a) && hosts.contains(b)) {
            throw file.refusal(
                    line, "the link joins the hosts " + a + " and " + b + "; a host's link goes to a switch");
        }
        neighbours.get(a).add(b);
        neighbours.get(b).add(a);
        cables.add(new Cabling.Cable(a, b, rateBps, delayNanos));
    }

    void limit(double count, long most, String things, int line) {
        file.at(line, () -> {
            InputLimits.check(count, most, things);
            return line;
        });
    }

    Cabling build(Map<Integer, String> hostByNode) {
        if (hosts.size() < 2) {
            throw file.refusal("the topology has fewer than two hosts");
        }
        String first = hosts.iterator().next();
        Set<String> reached = pathsFrom(first, true).keySet();
        lineByName.forEach((name, line) -> {
            if (!reached.contains(name)) {
                throw file.refusal(line, "the topology is not connected: no path leads from " + first + " to " + name);
            }
        });
        hosts.stream().map(host -> neighbours.get(host).get(0)).distinct().forEach(rack -> pathsFrom(rack, false));
        return new Cabling(List.copyOf(hosts), switches, cables, hostByNode);
    }

    private void declare(String name, int line) {
        if (!NAME.matcher(name).matches()) {
            throw file.refusal(
                    line, UserText.quote(name) + " is no name: use a letter, then up to 63 letters, digits, _ . or -");
        }
        String earlier = nameByLowerCase.putIfAbsent(name.toLowerCase(Locale.ROOT), name);
        if (earlier != null) {
            throw file.refusal(line, "the name " + name + " is already used on line " + lineByName.get(earlier));
        }
        lineByName.put(name, line);
        neighbours.put(name, new ArrayList<>());
    }

    /** The number of shortest paths to each node that can be reached. Routing lists them all, so they are limited. */
    private Map<String, Long> pathsFrom(String start, boolean toHosts) {
        Map<String, Long> paths = new HashMap<>(Map.of(start, 1L));
        Map<String, Long> wave = Map.copyOf(paths);
        for (int hops = 0; !wave.isEmpty(); hops++) {
            Map<String, Long> next = new LinkedHashMap<>();
            wave.forEach((node, count) -> neighbours.get(node).stream()
                    .filter(other -> !paths.containsKey(other) && (toHosts || !hosts.contains(other)))
                    .forEach(other -> next.merge(other, count, Long::sum)));
            for (Map.Entry<String, Long> end : next.entrySet()) {
                if (end.getValue() > InputLimits.EQUAL_PATHS || hops > MOST_HOPS) {
                    throw file.refusal(
                            lineByName.get(end.getKey()),
                            "from " + start + " to " + end.getKey() + " there are more than "
                                    + (hops > MOST_HOPS
                                            ? MOST_HOPS + " hops"
                                            : InputLimits.EQUAL_PATHS + " shortest paths")
                                    + ", which is the limit");
                }
            }
            paths.putAll(next);
            wave = next;
        }
        return paths;
    }
}
