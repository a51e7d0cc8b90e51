package org.merp.bench.measure;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one JMH benchmark in a JVM of its own, with the collector that the {@code merp} command uses. */
public final class JmhRunner {
    private JmhRunner() {}

    /** The mean processor time of one call, after the warm-up that the benchmark's annotations ask for. */
    public static double cpuNanos(BenchSetup setup, Class<?> benchmark, String method, Map<String, Object> parameters) {
        return cpuNanos(setup, benchmark, method, parameters, Optional.empty());
    }

    /** The same, with the classes of a jar in place of this version's of the same names. */
    public static double cpuNanos(
            BenchSetup setup, Class<?> benchmark, String method, Map<String, Object> parameters, Optional<Path> jar) {
        // Otherwise JMH refuses to start while anything else on the machine uses it.
        System.setProperty("jmh.ignoreLock", "true");
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote(benchmark.getName() + "." + method) + "$")
                .addProfiler(CpuProfiler.class)
                .forks(jar.isPresent() ? 1 : setup.size(1, 0))
                .jvmArgs("-XX:+UseSerialGC")
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        jar.ifPresent(path -> options.jvmArgsAppend("-Xbootclasspath/a:" + path));
        parameters.forEach((name, value) -> options.param(name, value.toString()));
        if (setup.quick()) {
            options.warmupIterations(0).measurementIterations(1).measurementTime(TimeValue.milliseconds(50));
        }
        try {
            return new Runner(options.build())
                    .runSingle()
                    .getSecondaryResults()
                    .get(CpuProfiler.RESULT)
                    .getScore();
        } catch (RunnerException failed) {
            throw new IllegalStateException(benchmark.getSimpleName() + "." + method + " failed", failed);
        }
    }
}
