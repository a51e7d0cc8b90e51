package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.MoreCollectors;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.merp.cli.Main;
import org.merp.testbed.sandbox.JavaCommand;

/** The merp command as a shell would run it: in a process group of its own, with both outputs together. */
final class TestbedProcess implements AutoCloseable {
    private static final String MARK = "MERP_TEST_MARK";

    private final String mark = UUID.randomUUID().toString();
    private final StringBuilder output = new StringBuilder();
    private final Process process;
    private final BufferedReader lines;

    TestbedProcess(Path folder, String arguments) throws IOException {
        this(folder, arguments, Path.of(System.getProperty("merp.home")));
    }

    /** Runs it as if the checkout were at {@code home}. */
    TestbedProcess(Path folder, String arguments, Path home) throws IOException {
        List<String> java = new ArrayList<>(JavaCommand.of(Main.class, List.of(arguments.split(" "))));
        java.add(1, "-Dmerp.home=" + home);
        ProcessBuilder builder = new ProcessBuilder("setsid", "env", "--default-signal=INT", MARK + "=" + mark);
        builder.command().addAll(java);
        process = builder.directory(folder.toFile()).redirectErrorStream(true).start();
        lines = process.inputReader();
    }

    void type(String line) throws IOException {
        process.outputWriter().append(line).append('\n').flush();
    }

    /** Returns the output so far. */
    String awaitOutput(String text) throws IOException {
        while (output.indexOf(text) < 0) {
            String line = lines.readLine();
            assertThat(line).as("a line with '%s' after:%n%s", text, output).isNotNull();
            output.append(line).append('\n');
        }
        return output.toString();
    }

    /** Waits for the end, checks the exit status, and returns all the output. */
    String awaitExit(int status) throws InterruptedException {
        lines.lines().forEach(line -> output.append(line).append('\n'));
        assertThat(process.waitFor()).as("%s", output).isEqualTo(status);
        return output.toString();
    }

    /** Signals the whole group, as a terminal does. */
    void pressCtrlC() throws IOException, InterruptedException {
        new ProcessBuilder("sh", "-c", "kill -INT -" + process.pid()).start().waitFor();
    }

    /** SIGKILL, to the command's own process alone. */
    void kill() {
        process.toHandle().destroyForcibly();
    }

    /** The names of the living processes that descend from the command, whoever their parent is now. */
    List<String> offspring() {
        return descendants().map(other -> read(other, "comm").strip()).toList();
    }

    /** The only one of them with this name. */
    ProcessHandle descendant(String name) {
        return descendants()
                .filter(other -> read(other, "comm").strip().equals(name))
                .collect(MoreCollectors.onlyElement());
    }

    /** One of those whose names begin so. */
    ProcessHandle anyDescendant(String prefix) {
        return descendants()
                .filter(other -> read(other, "comm").startsWith(prefix))
                .findFirst()
                .orElseThrow();
    }

    @Override
    public void close() {
        // A testbed that is told to stop takes its settings out of ONOS, where they would fail later tests.
        process.toHandle().destroy();
        process.onExit().completeOnTimeout(process, 30, TimeUnit.SECONDS).join();
        process.destroyForcibly();
    }

    private Stream<ProcessHandle> descendants() {
        return ProcessHandle.allProcesses()
                .filter(other -> read(other, "environ").contains(mark));
    }

    private static String read(ProcessHandle process, String file) {
        try {
            return Files.readString(Path.of("/proc/" + process.pid(), file), StandardCharsets.ISO_8859_1);
        } catch (IOException ended) {
            return "";
        }
    }
}
