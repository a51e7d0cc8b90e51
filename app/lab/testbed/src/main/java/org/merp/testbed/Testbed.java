package org.merp.testbed;

import com.google.common.io.Closer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.merp.experiment.result.Platform;
import org.merp.experiment.result.Results;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.result.TimelineChoice;
import org.merp.experiment.result.TimelineRecorder;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.workload.Flow;
import org.merp.testbed.agent.AgentJob;
import org.merp.testbed.agent.AgentOutcome;
import org.merp.testbed.onos.OnosRun;
import org.merp.testbed.sandbox.Sandbox;
import org.merp.testbed.sandbox.SandboxPlan;
import org.merp.text.QuantityText;
import org.merp.text.UserText;

/** Runs a scenario on an emulated network. Each scheme and seed gets a network and a controller of its own. */
public final class Testbed {
    /**
     * What came of the runs.
     *
     * @param warnings why the figures may mislead; they are among the results' notes too
     * @param failures a line for each transfer that failed or was corrupt
     */
    public record Findings(Results results, List<String> warnings, List<String> failures) {}

    private final Scenario scenario;
    private final TestbedSetup setup;
    private final AgentJobs jobs;
    private final SandboxPlans plans;

    /**
     * Refuses, with an InputException, a scenario that cannot be emulated. Starts nothing.
     *
     * @throws UnavailableException if the scenario is fine but this machine cannot run it
     */
    public Testbed(Scenario asked, TestbedSetup setup) throws UnavailableException {
        scenario = ScenarioFitter.fit(asked, setup.switchKind());
        setup.checkIn(scenario.network());
        this.setup = setup;
        jobs = new AgentJobs(scenario, setup);
        plans = new SandboxPlans(scenario, setup, jobs);
        MachineRequirements.check(setup.switchKind());
    }

    /** One for each point of a scenario, all at the same rate. */
    public static List<Testbed> ofPoints(Scenario asked, TestbedSetup setup) throws UnavailableException {
        long rateBps = Long.MAX_VALUE;
        for (Scenario point : asked.points()) {
            rateBps = Math.min(
                    rateBps, ScenarioFitter.fit(point, setup.switchKind()).rateBps());
        }
        List<Testbed> testbeds = new ArrayList<>();
        for (Scenario point : asked.points()) {
            testbeds.add(new Testbed(point.toBuilder().rateBps(rateBps).build(), setup));
        }
        return testbeds;
    }

    /** As it will be run, with the testbed's choice of rate. */
    public Scenario scenario() {
        return scenario;
    }

    /** Runs every scheme and seed. It announces each step to {@code status}, and shows progress on standard error. */
    public Findings run(Consumer<String> status) throws IOException {
        try (Closer opened = Closer.create()) {
            return run(status, page(opened, status));
        }
    }

    private Findings run(Consumer<String> status, Optional<LivePage> page) throws IOException {
        List<RunResult> runs = new ArrayList<>();
        List<String> warnings = new ArrayList<>(plans.rateWarning().stream().toList());
        List<String> failures = new ArrayList<>();
        for (long seed : scenario.seeds()) {
            List<Flow> flows = scenario.flows(seed);
            TimelineChoice watch = TimelineChoice.busiest(scenario, flows);
            status.accept(QuantityText.count(flows.size()) + " flows, starting over "
                    + QuantityText.time((double) flows.get(flows.size() - 1).startNanos()) + ", on " + network());
            for (TestbedScheme scheme : ScenarioFitter.schemes(scenario)) {
                String label = scheme + (scenario.seeds().size() > 1 ? " (seed " + seed + ")" : "");
                status.accept(label + ": building the network");
                AgentJob job = jobs.replay(label, scheme, flows, watch);
                SandboxPlan plan = plans.replay(scheme);
                AgentOutcome outcome =
                        Sandbox.ask(plan, companion(plan, scheme, page, status), job, AgentOutcome.class);
                runs.add(result(scheme, seed, flows, watch, outcome));
                MachineCapacity.warning(label, scenario.rateBps(), outcome.strain())
                        .ifPresent(warnings::add);
                warnings.addAll(missedFaults(job, outcome));
                new TreeMap<>(outcome.failures())
                        .forEach((flow, reason) -> failures.add(label + ": " + name(flows.get(flow)) + ": " + reason));
            }
        }
        Results results =
                Results.of(scenario, Platform.valueOf(setup.switchKind().name()), runs);
        for (String note : notes(warnings)) {
            results = results.withNote(note);
        }
        return new Findings(results, warnings, failures);
    }

    /** Opens the Mininet prompt on the scenario's network under its first scheme, and returns when the user leaves. */
    public void prompt(Consumer<String> status) throws IOException {
        status.accept("building " + network());
        plans.rateWarning().ifPresent(sentence -> status.accept("warning: " + sentence));
        TestbedScheme scheme = ScenarioFitter.schemes(scenario).get(0);
        SandboxPlan plan = plans.prompt(scheme);
        try (Closer opened = Closer.create()) {
            Sandbox.interact(plan, companion(plan, scheme, page(opened, status), status));
        }
    }

    /** Empty under ONOS, which serves the page itself. */
    private Optional<LivePage> page(Closer opened, Consumer<String> status) throws IOException {
        Optional<LivePage> page =
                setup.onos().isPresent() ? Optional.empty() : Optional.of(opened.register(new LivePage(setup.web())));
        status.accept(page.map(LivePage::directions).orElse("watch it at /onos/merp/ of ONOS's address"));
        return page;
    }

    private Sandbox.Companion companion(
            SandboxPlan plan, TestbedScheme scheme, Optional<LivePage> page, Consumer<String> status)
            throws IOException {
        return page.isPresent()
                ? page.get().companion()
                : new OnosRun(setup.onos().get(), plan, plans.settings(scheme), status);
    }

    private String network() {
        return scenario.topology() + " with " + setup.switchKind().title + " at "
                + QuantityText.exactRate(scenario.fastestHostRateBps()) + "bit/s"
                + LinkRates.of(scenario.network())
                        .filter(rates -> rates.uplinkBps() != rates.hostBps())
                        .map(rates -> " and uplinks at " + QuantityText.exactRate(rates.uplinkBps()) + "bit/s")
                        .orElse("");
    }

    private RunResult result(
            TestbedScheme scheme, long seed, List<Flow> flows, TimelineChoice watch, AgentOutcome outcome) {
        TimelineRecorder recorder = watch.recorder();
        long packetNanos = Math.round(watch.link().transmitNanos(Flow.PACKET_BYTES));
        for (AgentOutcome.Crossing packet : outcome.crossings()) {
            long untilNanos = packet.atNanos() + packetNanos * packet.wireBytes() / Flow.PACKET_BYTES;
            recorder.add(packet.flow(), packet.atNanos(), untilNanos, packet.wireBytes());
        }
        long[] completionNanos =
                outcome.completionNanos().stream().mapToLong(nanos -> nanos).toArray();
        Map<String, Long> counters = new TreeMap<>(outcome.counters());
        counters.put("late_start_p99_micros", outcome.strain().lateStartNanos() / 1000);
        if (setup.switchKind().hasOwnProcess()) {
            counters.put("switch_cpu_per_mille", Math.round(outcome.strain().cpuShare() * 1000));
        } else if (!setup.switchKind().hasFastPath()) {
            counters.put("switch_backlog_per_mille", Math.round(outcome.strain().backloggedShare() * 1000));
        }
        List<Flow> started = IntStream.range(0, flows.size())
                .mapToObj(
                        flow -> flows.get(flow).startingAt(outcome.startNanos().get(flow)))
                .toList();
        return RunResult.of(
                scenario,
                scheme.toString(),
                seed,
                started,
                completionNanos,
                counters,
                Optional.of(recorder.timeline()));
    }

    private static List<String> missedFaults(AgentJob job, AgentOutcome outcome) {
        return job.faults().subList(outcome.faultsCaused(), job.faults().size()).stream()
                .map(fault -> "The " + job.label() + " run was over before "
                        + fault.kind().description() + " at "
                        + QuantityText.exactTime(fault.atNanos()) + ".")
                .toList();
    }

    private List<String> notes(List<String> warnings) {
        List<String> notes = new ArrayList<>(warnings);
        setup.stopControllerNanos()
                .ifPresent(nanos ->
                        notes.add("The controller was set to be killed at " + QuantityText.exactTime(nanos) + "."));
        setup.onos().ifPresent(onos -> notes.add("The controller was MERP's app in ONOS."));
        if (!setup.otherShare().equals(OtherShare.HALF)) {
            notes.add("Traffic other than MERP's had a share of "
                    + setup.otherShare().fraction() + " of each link.");
        }
        setup.restarts().forEach(restart -> notes.add("A switch was set to restart: " + restart + "."));
        if (!setup.switchKind().hasFastPath() && scenario.controlDelayNanos().isEmpty()) {
            notes.add(setup.switchKind().title
                    + " has no fast path, so without the controller's rules nothing scheduled the flows.");
        }
        if (scenario.topology().isFile()) {
            notes.add("The testbed's links have no propagation delay, whatever the topology file states.");
        }
        notes.add("An emulated link that is idle passes a packet at once, so a flow of a few packets can have an"
                + " expansion ratio below 1.");
        return notes;
    }

    private static String name(Flow flow) {
        return "flow " + UserText.quote(flow.id()) + " from " + flow.src() + " to " + flow.dst();
    }
}
