package org.merp.linux;

import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Runs {@code tc} and {@code ip}. */
public final class Iproute {
    private Iproute() {}

    /**
     * Runs commands, a line each, until one fails. No word of them may hold a space, a quote or a {@code #}.
     *
     * @param program {@code tc} or {@code ip}
     * @return what they printed
     */
    public static String run(String program, List<String> lines) throws IOException {
        String path = Stream.of("/usr/sbin/", "/sbin/")
                .map(folder -> folder + program)
                .filter(file -> Files.isExecutable(Path.of(file)))
                .findFirst()
                .orElse(program);
        Process process;
        try {
            process = new ProcessBuilder(path, "-batch", "-")
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException absent) {
            throw new IOException(program + " is missing; install the package iproute2", absent);
        }
        try (Writer input = process.outputWriter(StandardCharsets.UTF_8)) {
            input.write(String.join("\n", lines) + "\n");
        }
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(program + " failed: "
                    + output.replaceAll("Command failed.*", "").strip().replaceAll("\\s+", " "));
        }
        return output;
    }
}
