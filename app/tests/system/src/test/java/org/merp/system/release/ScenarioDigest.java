package org.merp.system.release;

import com.google.common.hash.Hashing;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.ScenarioFile;

/** What a scenario file means, in words without spaces. Like {@link PublicInterface}, it runs on any release. */
public final class ScenarioDigest {
    private ScenarioDigest() {}

    public static void main(String[] files) {
        List.of(files).forEach(file -> System.out.println(String.join(" ", of(Path.of(file)))));
    }

    /** The file's name, a hash of its first seed's flows, and each setting that is not a file. */
    static List<String> of(Path file) {
        Scenario scenario = ScenarioFile.read(file, Scenario.builder()).build();
        String flows = scenario.flows(scenario.seeds().get(0)).stream()
                .map(flow -> List.of(
                        flow.id(), flow.src(), flow.dst(), flow.sizeBytes(), flow.startNanos(), flow.deadlineNanos()))
                .toList()
                .toString();
        List<String> words = new ArrayList<>(List.of(
                file.getFileName().toString(),
                Hashing.sha256().hashUnencodedChars(flows).toString()));
        scenario.settings().forEach((key, value) -> {
            if (!value.endsWith(".csv") && !value.endsWith(".txt")) {
                words.add(key + "=" + value.replace(' ', '_'));
            }
        });
        return words;
    }
}
