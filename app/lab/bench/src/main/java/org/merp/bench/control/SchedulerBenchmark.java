package org.merp.bench.control;

import org.merp.core.network.Network;
import org.merp.experiment.topology.Topology;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The scheduler under {@link FlowChurn}. The work is fixed and not the time, so every run sees the same events. It
 * lasts for several collections of garbage, each of which costs as much as thousands of events.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 3)
@Measurement(iterations = 30)
public class SchedulerBenchmark {
    static final int BATCHES_PER_CALL = 50;

    /** Filling leaves every table in order. After this many batches the long ones are due again at their usual pace. */
    static final int SETTLING_BATCHES = 1500;

    @Param("16")
    int k;

    @Param("12000")
    int flows;

    @Param("true")
    boolean fastPath;

    @Param("0")
    int settlingBatches;

    private FlowChurn churn;
    private ChurnTarget scheduler;

    static Network fatTree(int k) {
        return Topology.parse("fattree:" + k).build(RandomLinkFlows.RATE_BPS, 10_000);
    }

    @Setup
    public void fill() {
        Network network = fatTree(k);
        churn = new FlowChurn(network, flows);
        scheduler = churn.fill(new ChurnTarget.One(network), fastPath);
        churn.run(scheduler, settlingBatches);
    }

    @Benchmark
    public int batches() {
        return churn.run(scheduler, BATCHES_PER_CALL);
    }
}
