package org.merp.testbed.sandbox;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.List;
import org.merp.linux.Signals;

/**
 * Runs a plan in network, mount and PID namespaces of its own. The kernel ends everything in them, and so removes them,
 * as soon as the calling thread is gone, however it went.
 */
public final class Sandbox {
    /** Debian's own, which is the one that has Mininet. */
    public static final String PYTHON = "/usr/bin/python3";

    private static final List<String> ISOLATE = List.of(
            "setpriv --pdeathsig KILL unshare --net --mount --pid --fork --kill-child --mount-proc".split(" ", -1));
    private static final int INTERRUPTED = 130;

    /** Something outside a sandbox that serves it while it lasts, and is closed once it has ended. */
    public interface Companion extends Closeable {
        /** Returns at once. */
        void accompany(Process sandbox);

        @Override
        default void close() throws IOException {}
    }

    private Sandbox() {}

    /** Where the package {@code merp_testbed} is. */
    public static Path pythonPath() {
        return Path.of(System.getProperty("merp.home", ""), "mininet").toAbsolutePath();
    }

    /** The caller's PATH and the folders of administrators' programs, which it may lack. */
    public static String searchPath() {
        return System.getenv().getOrDefault("PATH", "/usr/bin:/bin") + ":/usr/sbin:/sbin";
    }

    /** Sends the plan's agent a request on its standard input, and returns the answer on its standard output. */
    public static <T> T ask(SandboxPlan plan, Companion companion, Object request, Class<T> answerType)
            throws IOException {
        Process process = builder(plan).redirectError(Redirect.INHERIT).start();
        try {
            companion.accompany(process);
            try (OutputStream agent = process.getOutputStream()) {
                SandboxJson.MAPPER.writeValue(agent, request);
            } catch (IOException unread) {
                awaitSuccess(process);
                throw unread;
            }
            byte[] answer = process.getInputStream().readAllBytes();
            awaitSuccess(process);
            return SandboxJson.MAPPER.readValue(answer, answerType);
        } finally {
            process.destroyForcibly();
            // Its failure explains the sandbox's, and so takes its place.
            companion.close();
        }
    }

    /** Gives the plan's prompt the terminal, Ctrl-C included, until the user leaves it. */
    public static void interact(SandboxPlan plan, Companion companion) throws IOException {
        Signals.ignoreInterrupt();
        Process process = builder(plan).inheritIO().start();
        try {
            companion.accompany(process);
            awaitSuccess(process);
        } finally {
            companion.close();
        }
    }

    private static ProcessBuilder builder(SandboxPlan plan) throws IOException {
        ProcessBuilder builder = new ProcessBuilder();
        builder.command().addAll(ISOLATE);
        // -P keeps the user's folder out of the module path, and -B keeps root's files out of the checkout.
        builder.command().addAll(List.of(PYTHON, "-P", "-B", "-m", "merp_testbed"));
        builder.environment().remove("MERP_ONOS_PASSWORD");
        builder.environment().put("PATH", searchPath());
        builder.environment().put("PYTHONPATH", pythonPath().toString());
        builder.environment().put("MERP_PLAN", SandboxJson.MAPPER.writeValueAsString(plan));
        return builder;
    }

    private static void awaitSuccess(Process process) throws IOException {
        int status = process.onExit().join().exitValue();
        if (status == INTERRUPTED) {
            throw new InterruptedIOException("interrupted");
        }
        if (status != 0) {
            throw new IOException("the testbed stopped with status " + status);
        }
    }
}
