package org.merp.experiment.topology;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.merp.experiment.input.TextFile;
import org.merp.experiment.input.YamlFile;
import org.merp.text.UnitParser;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.SequenceNode;

/**
 * The two formats with the keys {@code hosts}, {@code switches} and {@code links}: MERP's YAML, which has a version,
 * and the P4 tutorials' JSON, which has none.
 */
final class NamedNodesFormat {
    private static final List<String> KEYS = List.of("hosts", "switches", "links");
    private static final List<String> LINK_KEYS = List.of("from", "to", "rate", "delay");

    private final YamlFile yaml;
    private final CablingBuilder cabling;

    private NamedNodesFormat(TextFile file) {
        // JSON may be indented with tabs, which YAML forbids.
        boolean json = file.text().stripLeading().startsWith("{");
        yaml = new YamlFile(json ? new TextFile(file.name(), file.text().replace('\t', ' '), file.notes()) : file);
        cabling = new CablingBuilder(file);
    }

    static Cabling read(TextFile file) {
        return new NamedNodesFormat(file).wire();
    }

    private Cabling wire() {
        if (!(yaml.root() instanceof MappingNode root)) {
            throw yaml.file()
                    .refusal(
                            1,
                            "this is no topology: neither YAML or JSON with hosts, switches and links,"
                                    + " an HPCC link list nor an htsim .topo");
        }
        Map<String, NodeTuple> entries = yaml.entries(root);
        if (entries.containsKey("devices")) {
            throw yaml.refusal(
                    entries.get("devices").getKeyNode(),
                    "this is an ONOS network configuration, which does not say how its switches are linked");
        }
        boolean tutorial = !entries.containsKey("version")
                && yaml.file().text().stripLeading().startsWith("{");
        if (!tutorial) {
            yaml.takeVersion(entries, "topology", "topologies");
            yaml.checkKeys(entries, KEYS);
        }
        for (String key : KEYS) {
            if (!entries.containsKey(key)) {
                throw yaml.refusal(root, "a topology needs the key '" + key + "'");
            }
        }
        declare(entries.get("hosts").getValueNode(), cabling::host);
        declare(entries.get("switches").getValueNode(), cabling::addSwitch);
        for (Node link : yaml.items(entries.get("links").getValueNode())) {
            if (tutorial) {
                tutorialLink(link);
            } else {
                ownLink(link);
            }
        }
        return cabling.build(Map.of());
    }

    private void declare(Node names, ObjIntConsumer<String> kind) {
        List<Node> nodes = names instanceof MappingNode mapping
                ? mapping.getValue().stream().map(NodeTuple::getKeyNode).toList()
                : yaml.items(names);
        nodes.forEach(node -> kind.accept(yaml.value(node, name -> name), YamlFile.line(node)));
    }

    /** Either {@code [A, B, RATE, DELAY]} or a mapping. The rate and the delay may be left out. */
    private void ownLink(Node link) {
        Map<String, Node> fields = new HashMap<>();
        if (link instanceof MappingNode mapping) {
            Map<String, NodeTuple> entries = yaml.entries(mapping);
            yaml.checkKeys(entries, LINK_KEYS);
            entries.forEach((key, entry) -> fields.put(key, entry.getValueNode()));
        } else if (link instanceof SequenceNode list && list.getValue().size() <= LINK_KEYS.size()) {
            list.getValue().forEach(item -> fields.put(LINK_KEYS.get(fields.size()), item));
        }
        if (!fields.containsKey("from") || !fields.containsKey("to")) {
            throw yaml.refusal(link, "a link is [A, B, RATE, DELAY] or {from: A, to: B, rate: RATE, delay: DELAY}");
        }
        cabling.cable(
                yaml.value(fields.get("from"), name -> name),
                yaml.value(fields.get("to"), name -> name),
                optional(fields.get("rate"), UnitParser::rateBps),
                optional(fields.get("delay"), UnitParser::nanos),
                YamlFile.line(link));
    }

    /** A list of two ends such as {@code s1-p2}, then perhaps a delay in milliseconds and a rate in Mbit/s. */
    private void tutorialLink(Node link) {
        List<Node> items = yaml.items(link);
        if (items.size() < 2 || items.size() > 4) {
            throw yaml.refusal(link, "a link is a list of two ends, then perhaps its delay and its Mbit/s");
        }
        Function<String, String> node = end -> end.replaceFirst("-p\\d+$", "");
        cabling.cable(
                yaml.value(items.get(0), node),
                yaml.value(items.get(1), node),
                optional(items.size() > 3 ? items.get(3) : null, text -> UnitParser.rateBps(text + "M")),
                optional(
                        items.size() > 2 ? items.get(2) : null,
                        text -> UnitParser.nanos(UnitParser.isNumber(text) ? text + "ms" : text)),
                YamlFile.line(link));
    }

    private OptionalLong optional(Node node, Function<String, Long> reader) {
        return node == null ? OptionalLong.empty() : OptionalLong.of(yaml.value(node, reader));
    }
}
