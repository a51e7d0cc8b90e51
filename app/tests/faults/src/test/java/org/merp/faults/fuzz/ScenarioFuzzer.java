package org.merp.faults.fuzz;

import com.google.common.primitives.Bytes;
import java.io.IOException;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.ScenarioFile;

/** Scenario files, up to the network and the first flows that they describe. */
public final class ScenarioFuzzer {
    private ScenarioFuzzer() {}

    public static void fuzzerTestOneInput(byte[] content) throws IOException {
        // A scenario names files. Without a slash, or an escape for one, it can name none outside its folder.
        if (Bytes.contains(content, (byte) '/') || Bytes.contains(content, (byte) '\\')) {
            return;
        }
        FileReading.check(content, file -> {
            Scenario scenario =
                    ScenarioFile.read(file, Scenario.builder()).count(3).build();
            scenario.settings();
            scenario.flows(scenario.seeds().get(0)).forEach(scenario::aloneNanos);
        });
    }
}
