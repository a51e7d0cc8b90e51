package org.merp.bench.measure;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** A temporary folder and the programs started in it. All of them go when it is closed, or on Ctrl-C. */
public final class BenchWorkspace implements AutoCloseable {
    private final Path folder;
    private final List<ChildProcess> children = new CopyOnWriteArrayList<>();
    private final Thread hook = new Thread(this::remove);

    private BenchWorkspace(Path parent) throws IOException {
        folder = Files.createTempDirectory(parent, "merp-bench-");
        Runtime.getRuntime().addShutdownHook(hook);
    }

    public static BenchWorkspace temporary() throws MissingInputException, IOException {
        return in(Path.of(System.getProperty("java.io.tmpdir")));
    }

    public static BenchWorkspace in(Path parent) throws MissingInputException, IOException {
        if (!Files.isReadable(ChildProcess.OWN_STAT)) {
            throw new MissingInputException("whole commands are measured through Linux's /proc");
        }
        return new BenchWorkspace(parent);
    }

    /** Throws unless a program is on the PATH. */
    public static void require(String program, String debianPackage) throws MissingInputException {
        if (Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .noneMatch(directory -> Files.isExecutable(Path.of(directory, program)))) {
            throw new MissingInputException(program + " is not installed; Debian's package is " + debianPackage);
        }
    }

    public Path file(String name) {
        return folder.resolve(name);
    }

    /**
     * Starts a program in the folder.
     *
     * @param name what messages call it
     * @param arguments follow the command, each as its text
     */
    public ChildProcess start(String name, List<String> command, Object... arguments) throws IOException {
        List<String> words = Stream.concat(
                        command.stream(), Stream.of(arguments).map(Object::toString))
                .toList();
        ChildProcess child = new ChildProcess(
                name, new ProcessBuilder(words).directory(folder.toFile()), file(children.size() + ".log"));
        children.add(child);
        return child;
    }

    @Override
    public void close() {
        remove();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            // The hook finds nothing left to do.
        }
    }

    private synchronized void remove() {
        children.forEach(ChildProcess::kill);
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        } catch (IOException alreadyGone) {
            // Closing and the hook may both get here.
        }
    }
}
