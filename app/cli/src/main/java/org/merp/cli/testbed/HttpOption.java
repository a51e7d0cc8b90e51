package org.merp.cli.testbed;

import java.io.File;
import java.util.stream.Stream;
import org.merp.experiment.InputException;
import org.merp.experiment.scenario.Scenario;
import picocli.CommandLine.Option;

/** The {@code --http} option. */
final class HttpOption {
    @Option(
            names = "--http",
            description = "Fetch the flows from nginx: through 'merp proxy' under merp, and directly under tcp.")
    private boolean http;

    boolean isSet(Scenario scenario) {
        if (http
                && scenario.flows(scenario.seeds().get(0)).stream()
                        .anyMatch(flow -> flow.deadlineNanos().isPresent())) {
            throw new InputException("--http: the testbed's clients give no deadlines");
        }
        if (http
                && Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                        .noneMatch(folder -> new File(folder, "nginx").canExecute())) {
            throw new InputException("--http needs nginx on the PATH; Debian's package is nginx-light");
        }
        return http;
    }
}
