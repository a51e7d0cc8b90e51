package org.merp.experiment.input;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.merp.experiment.InputException;
import org.merp.text.UserText;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/** A user's YAML or JSON as a tree that knows its lines. Values stay text, with none of YAML's own typing. */
public record YamlFile(TextFile file) {
    /** Null if the file holds only comments. */
    public Node root() {
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(Integer.MAX_VALUE);
        try {
            return new Composer(new ParserImpl(new StreamReader(file.text()), options), new Resolver(), options)
                    .getSingleNode();
        } catch (MarkedYAMLException malformed) {
            int line = malformed.getProblemMark() == null
                    ? 1
                    : malformed.getProblemMark().getLine() + 1;
            throw file.refusal(line, "this is not valid YAML: " + UserText.printable(malformed.getProblem()));
        } catch (YAMLException malformed) {
            throw file.refusal("this is not valid YAML: " + UserText.printable(malformed.getMessage()));
        }
    }

    /** By key, in the order of the file. Refuses a key that is given twice. */
    public Map<String, NodeTuple> entries(MappingNode mapping) {
        Map<String, NodeTuple> entries = new LinkedHashMap<>();
        for (NodeTuple entry : mapping.getValue()) {
            String key = entry.getKeyNode() instanceof ScalarNode scalar ? scalar.getValue() : "";
            NodeTuple earlier = entries.put(key, entry);
            if (earlier != null) {
                throw refusal(
                        entry.getKeyNode(),
                        UserText.printable(key) + " is already set on line " + line(earlier.getKeyNode()));
            }
        }
        return entries;
    }

    public void checkKeys(Map<String, NodeTuple> entries, List<String> known) {
        entries.forEach((key, entry) -> {
            if (!known.contains(key)) {
                throw refusal(
                        entry.getKeyNode(), "unknown key " + UserText.quote(key) + "; " + UserText.suggest(key, known));
            }
        });
    }

    /** Takes the key {@code version} out of the entries, and refuses any version but 1. */
    public void takeVersion(Map<String, NodeTuple> entries, String kind, String kinds) {
        NodeTuple version = entries.remove("version");
        if (version == null) {
            throw file.refusal(1, "a " + kind + " needs the line 'version: 1'");
        }
        if (!(version.getValueNode() instanceof ScalarNode number
                && number.getValue().strip().equals("1"))) {
            throw refusal(version.getKeyNode(), "this MERP reads only " + kinds + " of version 1");
        }
    }

    /** Reads a single value. Any refusal gains its line. */
    public <T> T value(Node node, Function<String, T> reader) {
        if (!(node instanceof ScalarNode scalar)) {
            throw refusal(node, "expected one value");
        }
        return file.at(line(node), () -> reader.apply(scalar.getValue().strip()));
    }

    public List<Node> items(Node node) {
        if (!(node instanceof SequenceNode list)) {
            throw refusal(node, "expected a list");
        }
        return list.getValue();
    }

    public InputException refusal(Node node, String reason) {
        return file.refusal(line(node), reason);
    }

    public static int line(Node node) {
        return node.getStartMark().getLine() + 1;
    }
}
