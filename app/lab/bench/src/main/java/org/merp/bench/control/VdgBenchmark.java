package org.merp.bench.control;

import java.util.List;
import java.util.stream.IntStream;
import org.merp.core.rate.VirtualDeadlineGenerator;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One link's schedule from scratch. Calls take turns over many tables, so that the processor cannot learn one. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@Warmup(iterations = 1, time = 1)
@Measurement(iterations = 1, time = 1)
public class VdgBenchmark {
    private static final int ROWS_IN_ALL_TABLES = 24_000;

    @Param("10")
    int flows;

    private List<List<RandomLinkFlows.Row>> tables;
    private int next;

    static List<List<RandomLinkFlows.Row>> tables(int flows) {
        return IntStream.range(0, Math.max(1, ROWS_IN_ALL_TABLES / flows))
                .mapToObj(seed -> RandomLinkFlows.random(flows, seed))
                .toList();
    }

    @Setup
    public void fill() {
        tables = tables(flows);
    }

    @Benchmark
    public List<?> production() {
        return VirtualDeadlineGenerator.schedule(nextTable(), RandomLinkFlows.RATE_BPS, 0);
    }

    @Benchmark
    public List<?> paper() {
        return PaperVdg.schedule(nextTable(), RandomLinkFlows.RATE_BPS, 0);
    }

    private List<RandomLinkFlows.Row> nextTable() {
        next = next + 1 == tables.size() ? 0 : next + 1;
        return tables.get(next);
    }
}
