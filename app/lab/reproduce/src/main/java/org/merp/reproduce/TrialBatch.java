package org.merp.reproduce;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.merp.experiment.result.Results;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.scenario.ScenarioFile;
import org.merp.experiment.scenario.Setting;
import org.merp.sim.runner.BatchProgress;
import org.merp.sim.runner.BatchRunner;
import org.merp.sim.runner.SimulationJob;

/** Collects the trials that experiments ask for, and runs them as one batch. One asked for twice is run once. */
final class TrialBatch {
    static final int PAPER_HEADER_BYTES = 40;

    private static final int LEAST_FLOWS = 10;

    private final ReproductionPlan plan;
    private final Map<Map<String, String>, Trial> bySettings = new HashMap<>();
    private final List<SimulationJob> jobs = new ArrayList<>();
    private final List<Trial> trialOfJob = new ArrayList<>();

    TrialBatch(ReproductionPlan plan) {
        this.plan = plan;
    }

    ReproductionPlan plan() {
        return plan;
    }

    /** One of the project's scenario files, with the paper's header. */
    ScenarioBuilder scenario(String name) {
        return ownScenario(name).headerBytes(PAPER_HEADER_BYTES);
    }

    /** One of the project's scenario files, with whatever header it has. */
    ScenarioBuilder ownScenario(String name) {
        return ScenarioFile.read(plan.scenarios().resolve(name + ".yaml"), Scenario.builder());
    }

    /** A published distribution, under the first of its names that the plan's folder holds. */
    Optional<Path> workload(List<String> fileNames) {
        return plan.workloads().stream()
                .flatMap(folder -> fileNames.stream().map(folder::resolve))
                .filter(Files::exists)
                .map(Path::toAbsolutePath)
                .findFirst();
    }

    /** What to tell the user when {@link #workload} finds none. */
    static String needs(List<String> fileNames) {
        return "it needs --workloads with a folder that holds " + String.join(" or ", fileNames) + ".";
    }

    /** The flows that a trial of this generated scenario will have, at the plan's scale. */
    long flowCount(ScenarioBuilder scenario) {
        int count = Integer.parseInt(scenario.build().settings().get(Setting.COUNT.key()));
        return Math.max(LEAST_FLOWS, Math.round(count * plan.scale()));
    }

    /** Asks for a generated scenario to be run on every seed. */
    Trial order(ScenarioBuilder wanted, String scheme) {
        return order(wanted, scheme, plan.seeds().size());
    }

    /** The same on no more than the first so many seeds. */
    Trial order(ScenarioBuilder wanted, String scheme, int mostSeeds) {
        Scenario scenario = wanted.build().toBuilder()
                .count(flowCount(wanted))
                .seeds(plan.seeds().stream().limit(mostSeeds).toList())
                .schemes(List.of(scheme))
                .build();
        return bySettings.computeIfAbsent(scenario.settings(), settings -> {
            Trial trial = new Trial();
            for (SimulationJob job : BatchRunner.jobs(scenario)) {
                jobs.add(job);
                trialOfJob.add(trial);
            }
            return trial;
        });
    }

    /** Asks for a scenario that lists its flows, and has others for each seed. */
    Trial orderListed(LongFunction<ScenarioBuilder> bySeed, String scheme) {
        Trial trial = new Trial();
        for (long seed : plan.seeds()) {
            jobs.add(new SimulationJob(bySeed.apply(seed).seeds(List.of(seed)).build(), scheme, seed));
            trialOfJob.add(trial);
        }
        return trial;
    }

    /** Asks for a listed trace, whole. It has no randomness, so one seed will do. */
    Trial orderOnce(ScenarioBuilder scenario, String scheme) {
        Trial trial = new Trial();
        jobs.add(new SimulationJob(scenario.build(), scheme, plan.seeds().get(0)));
        trialOfJob.add(trial);
        return trial;
    }

    void run(Consumer<BatchProgress> progress) {
        List<TrialOutcome> outcomes = BatchRunner.run(jobs, TrialOutcome::new, progress);
        for (int i = 0; i < outcomes.size(); i++) {
            trialOfJob.get(i).add(outcomes.get(i));
        }
    }

    /** Runs a short listed trace at once, and keeps every flow. It has no randomness, so one seed will do. */
    static Results replay(ScenarioBuilder scenario, List<String> schemes) {
        return BatchRunner.run(scenario.schemes(schemes).build(), progress -> {});
    }
}
