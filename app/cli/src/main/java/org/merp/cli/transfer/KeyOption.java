package org.merp.cli.transfer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.merp.experiment.InputException;
import org.merp.text.UserText;
import org.merp.transport.SharedKey;
import picocli.CommandLine.Option;

/** The {@code --key-file} option. */
final class KeyOption {
    @Option(
            names = "--key-file",
            paramLabel = "FILE",
            description = "A line of at least 32 characters that both ends have, as 'openssl rand -hex 32' gives. It"
                    + " encrypts and authenticates payloads and names.")
    private String file;

    Optional<SharedKey> key() {
        if (file == null) {
            return Optional.empty();
        }
        Path path = UserText.path(Path.of(""), file);
        try {
            return Optional.of(SharedKey.read(path));
        } catch (IOException | IllegalArgumentException unusable) {
            throw new InputException(
                    "--key-file: " + UserText.printable(path) + ": " + FileProblem.reason(unusable), unusable);
        }
    }
}
