package org.merp.faults.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.merp.experiment.InputException;

/** What holds for every file reader: it takes the file, or refuses it in one printable line. */
final class FileReading {
    private static final Path FILE = aloneInAFolder();

    private FileReading() {}

    static void check(byte[] content, Consumer<Path> reader) throws IOException {
        Files.write(FILE, content);
        try {
            reader.accept(FILE);
        } catch (InputException refused) {
            assertThat(refused.getMessage().chars().noneMatch(Character::isISOControl))
                    .as("one printable line: %s", refused.getMessage())
                    .isTrue();
        }
    }

    private static Path aloneInAFolder() {
        try {
            Path folder = Files.createTempDirectory("merp-fuzz");
            folder.toFile().deleteOnExit();
            folder.resolve("input").toFile().deleteOnExit();
            return folder.resolve("input");
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }
}
