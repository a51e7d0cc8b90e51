package org.merp.sim.runner;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import org.merp.experiment.result.Platform;
import org.merp.experiment.result.Results;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.result.SweepResults;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.workload.Flow;

/** Runs jobs on all the processors. Runs share nothing, so their results do not depend on how they were interleaved. */
public final class BatchRunner {
    private static final long PROGRESS_MILLIS = 250;

    private BatchRunner() {}

    /** Every scheme of a scenario on every seed, point by point. */
    public static List<SimulationJob> jobs(Scenario scenario) {
        return scenario.points().stream()
                .flatMap(point -> point.seeds().stream()
                        .flatMap(
                                seed -> point.schemes().stream().map(scheme -> new SimulationJob(point, scheme, seed))))
                .toList();
    }

    /** Runs every point of a scenario. */
    public static SweepResults sweep(Scenario scenario, Consumer<BatchProgress> progress) {
        List<RunResult> runs = run(jobs(scenario), Function.identity(), progress);
        int each = runs.size() / scenario.points().size();
        List<Results> points = new ArrayList<>();
        for (Scenario point : scenario.points()) {
            points.add(Results.of(
                    point, Platform.SIMULATOR, runs.subList(points.size() * each, (points.size() + 1) * each)));
        }
        return new SweepResults(points);
    }

    /** Runs every scheme of a scenario on every seed. Of a sweep it runs the first point. */
    public static Results run(Scenario scenario, Consumer<BatchProgress> progress) {
        return sweep(scenario.points().get(0), progress).points().get(0);
    }

    /**
     * Returns what is kept of each job's result, in the order of the jobs.
     *
     * @param progress called on this thread, a few times a second
     */
    public static <T> List<T> run(
            List<SimulationJob> jobs, Function<RunResult, T> keep, Consumer<BatchProgress> progress) {
        ExecutorService pool = Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors(), work -> {
            Thread thread = new Thread(work, "simulator");
            thread.setDaemon(true);
            return thread;
        });
        try {
            List<Task> tasks = jobs.stream().map(Task::new).toList();
            List<Future<T>> futures = tasks.stream()
                    .map(task -> pool.submit(() -> keep.apply(task.run())))
                    .toList();
            List<T> results = new ArrayList<>();
            for (Future<T> future : futures) {
                results.add(await(future, () -> progress.accept(progressOf(tasks, futures))));
            }
            return results;
        } finally {
            pool.shutdownNow();
        }
    }

    private static BatchProgress progressOf(List<Task> tasks, List<? extends Future<?>> futures) {
        return new BatchProgress(
                (int) futures.stream().filter(Future::isDone).count(),
                tasks.size(),
                tasks.stream().mapToDouble(task -> task.share.getAsDouble()).sum() / tasks.size());
    }

    private static <T> T await(Future<T> future, Runnable report) {
        report.run();
        while (true) {
            try {
                return future.get(PROGRESS_MILLIS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException stillRunning) {
                report.run();
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
                throw new CancellationException("the simulation was interrupted");
            } catch (ExecutionException failed) {
                throw failed.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(failed);
            }
        }
    }

    /** A job and how much of it is done. */
    private static final class Task {
        private final SimulationJob job;
        private volatile DoubleSupplier share = () -> 0;

        Task(SimulationJob job) {
            this.job = job;
        }

        RunResult run() {
            Scenario scenario = job.scenario();
            List<Flow> flows = scenario.flows(job.seed());
            RunResult result = Schemes.find(job.scheme(), scenario)
                    .model()
                    .run(
                            scenario,
                            flows,
                            job.seed(),
                            completed -> share = () -> (double) completed.getAsInt() / flows.size());
            share = () -> 1;
            return result;
        }
    }
}
