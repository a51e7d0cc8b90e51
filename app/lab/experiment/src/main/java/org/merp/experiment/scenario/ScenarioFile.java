package org.merp.experiment.scenario;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.input.TextFile;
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

/**
 * Reads a scenario from YAML: {@code version: 1} and any {@link Setting}s. Values are taken as they are written, with
 * none of YAML's own typing, so that {@code off} and {@code 010} mean what they do on the command line.
 */
public final class ScenarioFile {
    private static final String VERSION = "1";
    private static final Set<Setting> LISTS =
            EnumSet.of(Setting.SEED, Setting.SCHEME, Setting.FAIL, Setting.SOURCES, Setting.DESTINATIONS);

    private ScenarioFile() {}

    /** Sets what the file says in the builder, and returns the builder. Paths are relative to the file. */
    public static ScenarioBuilder read(Path path, ScenarioBuilder builder) {
        TextFile file = TextFile.read(path, InputLimits.SCENARIO_FILE_BYTES);
        Map<String, NodeTuple> entries = entries(file);
        NodeTuple version = entries.remove("version");
        if (version == null) {
            throw file.refusal(1, "a scenario needs the line 'version: " + VERSION + "'");
        }
        if (!(version.getValueNode() instanceof ScalarNode number
                && number.getValue().strip().equals(VERSION))) {
            throw file.refusal(line(version.getKeyNode()), "this MERP reads only scenarios of version " + VERSION);
        }
        List<String> known = Arrays.stream(Setting.values()).map(Setting::key).toList();
        entries.forEach((key, entry) -> {
            if (!known.contains(key)) {
                throw file.refusal(
                        line(entry.getKeyNode()),
                        "unknown key " + UserText.quote(key) + "; " + UserText.suggest(key, known));
            }
        });
        if (entries.containsKey("flows") && entries.containsKey("workload")) {
            throw file.refusal(line(entries.get("workload").getKeyNode()), "give flows or workload, not both");
        }
        builder.name(path.getFileName().toString().replaceFirst("(?i)\\.ya?ml$", ""));
        Path folder = Objects.requireNonNullElse(path.getParent(), Path.of(""));
        for (Setting setting : Setting.values()) {
            NodeTuple entry = entries.get(setting.key());
            if (entry != null) {
                int line = line(entry.getKeyNode());
                String text = file.at(line, () -> TextFile.decoded(text(setting, entry.getValueNode())));
                setting.apply(builder, text, file.name() + ":" + line + ": " + setting.key(), folder);
            }
        }
        return builder;
    }

    private static Map<String, NodeTuple> entries(TextFile file) {
        if (!(compose(file) instanceof MappingNode mapping)) {
            throw file.refusal(
                    1, "a scenario is YAML with 'key: value' on each line; give traffic with --flows or --workload");
        }
        Map<String, NodeTuple> entries = new LinkedHashMap<>();
        for (NodeTuple entry : mapping.getValue()) {
            int line = line(entry.getKeyNode());
            String key = entry.getKeyNode() instanceof ScalarNode scalar ? scalar.getValue() : "";
            NodeTuple earlier = entries.put(key, entry);
            if (earlier != null) {
                throw file.refusal(
                        line, UserText.printable(key) + " is already set on line " + line(earlier.getKeyNode()));
            }
        }
        return entries;
    }

    private static Node compose(TextFile file) {
        LoaderOptions options = new LoaderOptions();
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

    private static String text(Setting setting, Node value) {
        if (value instanceof ScalarNode scalar) {
            return scalar.getValue();
        }
        if (LISTS.contains(setting)
                && value instanceof SequenceNode list
                && list.getValue().stream().allMatch(ScalarNode.class::isInstance)) {
            return list.getValue().stream()
                    .map(item -> ((ScalarNode) item).getValue())
                    .collect(Collectors.joining(","));
        }
        throw new InputException(
                setting.key() + " takes one value" + (LISTS.contains(setting) ? " or a list of values" : ""));
    }

    private static int line(Node node) {
        return node.getStartMark().getLine() + 1;
    }
}
