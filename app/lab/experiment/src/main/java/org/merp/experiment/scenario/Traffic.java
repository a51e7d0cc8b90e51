package org.merp.experiment.scenario;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.merp.core.network.Network;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.workload.Deadlines;
import org.merp.experiment.workload.Flow;
import org.merp.experiment.workload.MeasuredSizes;
import org.merp.experiment.workload.NamedDistributions;
import org.merp.experiment.workload.ReadOptions;
import org.merp.experiment.workload.SizeDistribution;
import org.merp.experiment.workload.Trace;
import org.merp.experiment.workload.TraceGenerator;
import org.merp.experiment.workload.WorkloadFile;
import org.merp.text.QuantityText;
import org.merp.text.UserText;

/**
 * A scenario's flows for each seed.
 *
 * @param settings those that gave the flows
 * @param notes how any file was read
 */
record Traffic(Function<Long, List<Flow>> flows, Map<Setting, Object> settings, List<String> notes) {
    static Traffic of(ScenarioBuilder given, Network network, int headerBytes) {
        if (!given.flows.isEmpty()) {
            return listed(given, new EnumMap<>(Setting.class), List.of(), checkHosts(given.flows, network));
        }
        if (given.flowsFile.isPresent()) {
            return replayed(given, network, given.flowsFile.get());
        }
        Map<Setting, Object> settings = new EnumMap<>(Map.of(Setting.WORKLOAD, given.workload));
        if (NamedDistributions.isFormula(given.workload)) {
            refuse(given, "applies only to a file", Setting.SIZE_UNIT, Setting.TIME_UNIT, Setting.INTERPOLATION);
            SizeDistribution sizes = given.checked(Setting.WORKLOAD, () -> NamedDistributions.parse(given.workload));
            return new Traffic(generated(given, network, sizes, headerBytes, settings), settings, List.of());
        }
        Path path = Path.of(given.workload);
        if (given.read == null && !Files.exists(path)) {
            throw given.refusal(
                    Setting.WORKLOAD,
                    UserText.printable(path) + " is no file, and neither pareto:SHAPE:MEAN nor uniform:MIN:MAX");
        }
        WorkloadFile file = read(given, path, settings);
        if (!(file instanceof MeasuredSizes sizes)) {
            throw given.refusal(Setting.WORKLOAD, describe(path, file) + "; give it with --flows");
        }
        return new Traffic(generated(given, network, sizes, headerBytes, settings), settings, notes(path, file));
    }

    /** This traffic with the deadlines that the scenario asks for, if any. */
    Traffic withDeadlines(ScenarioBuilder given, ToDoubleFunction<Flow> aloneNanos) {
        if (given.deadlines.isEmpty()) {
            refuse(given, "needs a deadline to give them, such as exponential:20ms", Setting.DEADLINE_SHARE);
            return this;
        }
        Deadlines deadlines = given.deadlines.get();
        Map<Setting, Object> all = new EnumMap<>(settings);
        all.put(Setting.DEADLINE, deadlines);
        all.put(Setting.DEADLINE_SHARE, given.deadlineShare);
        return new Traffic(
                seed -> deadlines.assign(flows.apply(seed), given.deadlineShare, seed, aloneNanos), all, notes);
    }

    private static Traffic replayed(ScenarioBuilder given, Network network, Path path) {
        refuse(
                given,
                "applies only to generated traffic, not to a flow file",
                Setting.ARRIVALS,
                Setting.LOAD,
                Setting.SOURCES,
                Setting.DESTINATIONS);
        if (given.read == null && !Files.exists(path)) {
            throw given.refusal(Setting.FLOWS, UserText.printable(path) + ": no such file");
        }
        Map<Setting, Object> settings = new EnumMap<>(Map.of(Setting.FLOWS, path));
        WorkloadFile file = read(given, path, settings);
        if (!(file instanceof Trace trace)) {
            throw given.refusal(Setting.FLOWS, describe(path, file) + "; give it with --workload");
        }
        return listed(given, settings, notes(path, file), trace.flowsOn(network, given.count));
    }

    private static Traffic listed(
            ScenarioBuilder given, Map<Setting, Object> settings, List<String> notes, List<Flow> flows) {
        checkCount(given, flows.size(), settings);
        List<Flow> ordered = flows.stream()
                .sorted(Comparator.comparingLong(Flow::startNanos))
                .toList();
        return new Traffic(seed -> ordered, settings, notes);
    }

    private static Function<Long, List<Flow>> generated(
            ScenarioBuilder given,
            Network network,
            SizeDistribution sizes,
            int headerBytes,
            Map<Setting, Object> settings) {
        int count = given.count.orElse(1000);
        checkCount(given, count, settings);
        settings.put(Setting.SOURCES, ListSettings.join(given.sources));
        settings.put(Setting.DESTINATIONS, ListSettings.join(given.destinations));
        List<String> sources = given.checked(Setting.SOURCES, () -> hostsOrAll(given.sources, network));
        List<String> destinations = given.checked(Setting.DESTINATIONS, () -> hostsOrAll(given.destinations, network));
        TraceGenerator generator = given.checked(
                Setting.DESTINATIONS,
                () -> new TraceGenerator(network, sources, destinations, sizes, given.load, headerBytes));
        if (given.arrivals == Arrivals.TOGETHER) {
            refuse(given, "does not apply to flows that arrive together", Setting.LOAD);
            settings.put(Setting.ARRIVALS, "together");
            return seed -> generator.generate(count, seed).stream()
                    .map(flow -> new Flow(flow.id(), flow.src(), flow.dst(), flow.sizeBytes(), 0))
                    .toList();
        }
        settings.put(Setting.LOAD, given.load);
        InputLimits.check(
                generator.meanGapNanos() * (count - 1) / 1e9,
                InputLimits.TIME_NANOS / 1_000_000_000,
                "seconds of traffic");
        return seed -> generator.generate(count, seed);
    }

    private static WorkloadFile read(ScenarioBuilder given, Path path, Map<Setting, Object> settings) {
        ReadOptions options = given.reading;
        options.sizeUnitBytes().ifPresent(bytes -> settings.put(Setting.SIZE_UNIT, bytes + "B"));
        options.timeUnitNanos().ifPresent(nanos -> settings.put(Setting.TIME_UNIT, nanos.toPlainString() + "ns"));
        options.interpolation()
                .ifPresent(how -> settings.put(Setting.INTERPOLATION, how.name().toLowerCase(Locale.ROOT)));
        if (given.read == null) {
            given.read = WorkloadFile.read(path, options);
        }
        return given.read;
    }

    private static void checkCount(ScenarioBuilder given, int count, Map<Setting, Object> settings) {
        InputLimits.check(
                (double) count * given.seeds.size(), InputLimits.FLOWS_OVER_ALL_SEEDS, "flows over all seeds");
        settings.put(Setting.COUNT, count);
    }

    private static List<Flow> checkHosts(List<Flow> flows, Network network) {
        flows.forEach(flow -> hostsOrAll(List.of(flow.src(), flow.dst()), network));
        return flows;
    }

    private static List<String> hostsOrAll(List<String> hosts, Network network) {
        for (String host : hosts) {
            if (!network.isHost(host)) {
                throw new InputException("unknown host " + UserText.quote(host) + "; the topology has h1 to h"
                        + network.hosts().size());
            }
        }
        return hosts.isEmpty() ? network.hosts() : hosts;
    }

    private static void refuse(ScenarioBuilder given, String reason, Setting... useless) {
        for (Setting setting : useless) {
            if (given.origins.containsKey(setting)) {
                throw given.refusal(setting, reason);
            }
        }
    }

    private static List<String> notes(Path path, WorkloadFile file) {
        String first =
                describe(path.getFileName(), file) + ", with a mean of " + QuantityText.size(file.meanBytes()) + ".";
        return Stream.concat(Stream.of(first), file.notes().stream()).toList();
    }

    private static String describe(Path path, WorkloadFile file) {
        return UserText.printable(path) + " is " + file.format();
    }
}
