package org.merp.experiment.scenario;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.input.TextFile;
import org.merp.experiment.input.YamlFile;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/**
 * Reads a scenario from YAML: {@code version: 1} and any {@link Setting}s. Values are taken as they are written, with
 * none of YAML's own typing, so that {@code off} and {@code 010} mean what they do on the command line.
 */
public final class ScenarioFile {
    private static final Set<Setting> LISTS = EnumSet.of(
            Setting.WORKLOAD,
            Setting.LOAD,
            Setting.SEED,
            Setting.SCHEME,
            Setting.FAIL,
            Setting.SOURCES,
            Setting.DESTINATIONS);

    private ScenarioFile() {}

    /** Sets what the file says in the builder, and returns the builder. Paths are relative to the file. */
    public static ScenarioBuilder read(Path path, ScenarioBuilder builder) {
        TextFile file = TextFile.read(path, InputLimits.SCENARIO_FILE_BYTES);
        YamlFile yaml = new YamlFile(file);
        if (!(yaml.root() instanceof MappingNode mapping)) {
            throw file.refusal(
                    1, "a scenario is YAML with 'key: value' on each line; give traffic with --flows or --workload");
        }
        Map<String, NodeTuple> entries = yaml.entries(mapping);
        yaml.takeVersion(entries, "scenario", "scenarios");
        yaml.checkKeys(
                entries, Arrays.stream(Setting.values()).map(Setting::key).toList());
        if (entries.containsKey("flows") && entries.containsKey("workload")) {
            throw yaml.refusal(entries.get("workload").getKeyNode(), "give flows or workload, not both");
        }
        if (entries.containsKey("count") && entries.containsKey("duration")) {
            throw yaml.refusal(entries.get("duration").getKeyNode(), "give count or duration, not both");
        }
        builder.name(path.getFileName().toString().replaceFirst("(?i)\\.ya?ml$", ""));
        Path folder = Objects.requireNonNullElse(path.getParent(), Path.of(""));
        for (Setting setting : Setting.values()) {
            NodeTuple entry = entries.get(setting.key());
            if (entry != null) {
                int line = YamlFile.line(entry.getKeyNode());
                String text = file.at(line, () -> TextFile.decoded(text(setting, entry.getValueNode())));
                setting.apply(builder, text, file.name() + ":" + line + ": " + setting.key(), folder);
            }
        }
        return builder;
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
}
