package org.merp.experiment.topology;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.input.TextFile;
import org.merp.text.UnitParser;

/**
 * The link list of ns3-rdma, HPCC and ConWeave: the numbers of nodes, switches and links, the switches' numbers, then
 * {@code A B RATE DELAY LOSS} for each link. Prose may follow.
 */
final class LinkListFormat {
    private static final String FORM = "expected NODE NODE RATE DELAY LOSS, as in 0 4 100Gbps 1000ns 0";

    private LinkListFormat() {}

    static boolean begins(List<String> first) {
        return first.size() == 3 && first.stream().allMatch(word -> word.matches("\\d{1,18}"));
    }

    static Cabling read(TextFile file, List<TextFile.Line> lines) {
        CablingBuilder cabling = new CablingBuilder(file);
        int top = lines.get(0).number();
        long[] counts = lines.get(0).words().stream().mapToLong(Long::parseLong).toArray();
        cabling.limit((double) counts[0], InputLimits.HOSTS + InputLimits.SWITCHES, "nodes", top);
        List<TextFile.Line> rows = lines.stream()
                .skip(2)
                .filter(line -> !Character.isLetter(line.text().charAt(0)))
                .toList();
        if (rows.size() != counts[2] || rows.isEmpty()) {
            throw file.refusal(top, counts[2] + " links are declared, but " + rows.size() + " rows follow");
        }
        TextFile.Line second = lines.get(1);
        Set<Integer> switches = file.at(
                second.number(),
                () -> second.words().stream().map(word -> node(word, counts[0])).collect(Collectors.toSet()));
        if (switches.size() != counts[1]) {
            throw file.refusal(
                    second.number(), counts[1] + " switches are declared, but this line lists " + switches.size());
        }
        List<String> names = new ArrayList<>();
        Map<Integer, String> hostByNode = new HashMap<>();
        for (int node = 0; node < counts[0]; node++) {
            if (switches.contains(node)) {
                names.add("s" + (node - hostByNode.size() + 1));
                cabling.addSwitch(names.get(node), second.number());
            } else {
                names.add("h" + (hostByNode.size() + 1));
                hostByNode.put(node, names.get(node));
                cabling.host(names.get(node), top);
            }
        }
        for (TextFile.Line row : rows) {
            Cabling.Cable cable = file.at(row.number(), () -> cable(row.words(), names));
            cabling.cable(cable.a(), cable.b(), cable.rateBps(), cable.delayNanos(), row.number());
        }
        return cabling.build(hostByNode);
    }

    private static Cabling.Cable cable(List<String> words, List<String> names) {
        if (words.size() < 4 || words.size() > 5) {
            throw new InputException(FORM);
        }
        if (words.size() == 5 && UnitParser.number(words.get(4)).signum() != 0) {
            throw new InputException("links that lose packets at random are not supported; make the last column 0");
        }
        return new Cabling.Cable(
                names.get(node(words.get(0), names.size())),
                names.get(node(words.get(1), names.size())),
                OptionalLong.of(UnitParser.rateBps(words.get(2))),
                OptionalLong.of(UnitParser.nanos(words.get(3))));
    }

    private static int node(String word, long nodes) {
        long node = UnitParser.whole(word);
        if (node < 0 || node >= nodes) {
            throw new InputException("there is no node " + node + "; the first line declares 0 to " + (nodes - 1));
        }
        return (int) node;
    }
}
