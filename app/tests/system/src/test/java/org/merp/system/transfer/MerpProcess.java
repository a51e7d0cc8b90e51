package org.merp.system.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.merp.cli.Main;

/** The merp command in a JVM of its own, with little memory and the C locale. */
final class MerpProcess implements AutoCloseable {
    /** Its heap and its direct memory together. */
    static final long MEMORY_BYTES = (24 + 32) << 20;

    private final Process process;
    private final BufferedReader output;

    /** @param wrapper a command that runs the one after it, or nothing */
    MerpProcess(List<String> wrapper, Object... args) throws IOException {
        List<String> command = new ArrayList<>(wrapper);
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(
                List.of("-Xmx24m", "-XX:MaxDirectMemorySize=32m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
        List.of(args).forEach(arg -> command.add(arg.toString()));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().put("LC_ALL", "C");
        process = builder.start();
        output = process.inputReader(UTF_8);
    }

    long pid() {
        return process.pid();
    }

    /** Reads a receiver's first line. */
    int port() throws IOException {
        return Integer.parseInt(nextLine().replaceFirst("^listening on \\S+:(\\d+),.*", "$1"));
    }

    String nextLine() throws IOException {
        return output.readLine();
    }

    /** Waits for the end of the output. */
    String rest() {
        return output.lines().collect(Collectors.joining("\n"));
    }

    int exitCode() throws InterruptedException {
        return process.waitFor();
    }

    /** Sends SIGTERM, and leaves the output open. */
    void terminate() {
        process.toHandle().destroy();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
