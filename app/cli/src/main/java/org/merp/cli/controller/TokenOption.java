package org.merp.cli.controller;

import java.nio.file.Path;
import org.merp.experiment.InputException;
import org.merp.experiment.input.TextFile;
import org.merp.standalone.api.ApiAccess;
import picocli.CommandLine.Option;

/** The embedded controller's token. It is never an argument, which the machine's other users could read. */
final class TokenOption {
    static final String ADVICE = "give it with --token-file or in MERP_TOKEN";

    private static final String VARIABLE = "MERP_TOKEN";
    private static final int MAX_FILE_BYTES = 1_000_000;

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            description = "Holds the embedded controller's token (default: the value of MERP_TOKEN). The controller"
                    + " needs one to listen beyond loopback.")
    private Path file;

    ApiAccess access() {
        if (file != null) {
            TextFile text = TextFile.read(file, MAX_FILE_BYTES);
            return access(text.text(), text.name());
        }
        String token = System.getenv().getOrDefault(VARIABLE, "");
        return token.isEmpty() ? ApiAccess.LOOPBACK_ONLY : access(token, VARIABLE);
    }

    private static ApiAccess access(String token, String origin) {
        try {
            return ApiAccess.byToken(token.strip());
        } catch (IllegalArgumentException unfit) {
            throw new InputException(origin + ": " + unfit.getMessage(), unfit);
        }
    }
}
