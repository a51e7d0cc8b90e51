package org.merp.experiment.scenario;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.merp.core.network.Network;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.topology.NodeNames;
import org.merp.experiment.workload.Collective;
import org.merp.experiment.workload.Deadlines;
import org.merp.experiment.workload.Flow;
import org.merp.experiment.workload.MeasuredSizes;
import org.merp.experiment.workload.NamedDistributions;
import org.merp.experiment.workload.ReadOptions;
import org.merp.experiment.workload.SizeDistribution;
import org.merp.experiment.workload.StartOrder;
import org.merp.experiment.workload.Trace;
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
    static final List<Setting> READING =
            List.of(Setting.SIZE_UNIT, Setting.TIME_UNIT, Setting.INTERPOLATION, Setting.COLUMNS);
    static final List<Setting> NOT_FOR_COLLECTIVES = List.of(
            Setting.ARRIVALS, Setting.LOAD, Setting.COUNT, Setting.DURATION, Setting.INCAST, Setting.DESTINATIONS);

    /** Whether a workload is a formula or a collective, and not a file. */
    static boolean isNamed(String workload) {
        return NamedDistributions.isFormula(workload) || Collective.isNamedBy(workload);
    }

    static Traffic of(ScenarioBuilder given, Network network, int headerBytes) {
        NodeNames names = new NodeNames(network);
        if (!given.flows.isEmpty()) {
            List<Flow> flows = given.flows.stream()
                    .map(flow -> flow.between(names.host(flow.src()), names.host(flow.dst())))
                    .toList();
            IntFunction<String> where =
                    flow -> "flow " + UserText.quote(flows.get(flow).id());
            StartOrder.check(flows, where);
            checkEndless(given, network, flows, where);
            return listed(given, new EnumMap<>(Setting.class), List.of(), flows);
        }
        if (given.flowsFile.isPresent()) {
            return replayed(given, network, given.flowsFile.get());
        }
        String workload = given.workloads.get(0);
        Map<Setting, Object> settings = new EnumMap<>(Map.of(Setting.WORKLOAD, workload));
        if (isNamed(workload)) {
            refuse(given, "applies only to a file", READING);
        }
        if (Collective.isNamedBy(workload)) {
            refuse(given, "does not apply to a collective, whose hosts are the sources", NOT_FOR_COLLECTIVES);
            settings.put(Setting.SOURCES, ListSettings.join(given.sources));
            List<String> hosts = given.checked(Setting.SOURCES, () -> hostsOrAll(given.sources, network));
            return listed(
                    given,
                    settings,
                    List.of(),
                    given.checked(
                            Setting.WORKLOAD, () -> Collective.parse(workload).flows(hosts)));
        }
        if (NamedDistributions.isFormula(workload)) {
            SizeDistribution sizes = given.checked(Setting.WORKLOAD, () -> NamedDistributions.parse(workload));
            return new Traffic(new GeneratedTraffic(given, network, sizes, headerBytes, settings), settings, List.of());
        }
        Path path = Path.of(workload);
        if (!given.read.containsKey(path) && !Files.exists(path)) {
            throw given.refusal(
                    Setting.WORKLOAD,
                    UserText.printable(path) + " is no file, and neither pareto:SHAPE:MEAN nor uniform:MIN:MAX");
        }
        WorkloadFile file = read(given, path, settings);
        if (!(file instanceof MeasuredSizes sizes)) {
            throw given.refusal(Setting.WORKLOAD, describe(path, file) + "; give it with --flows");
        }
        return new Traffic(
                new GeneratedTraffic(given, network, sizes, headerBytes, settings), settings, notes(path, file));
    }

    /** This traffic with the deadlines that the scenario asks for, if any. */
    Traffic withDeadlines(ScenarioBuilder given, ToDoubleFunction<Flow> aloneNanos) {
        if (given.deadlines.isEmpty()) {
            refuse(given, "needs a deadline to give them, such as exponential:20ms", List.of(Setting.DEADLINE_SHARE));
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
                List.of(
                        Setting.ARRIVALS,
                        Setting.LOAD,
                        Setting.DURATION,
                        Setting.INCAST,
                        Setting.SOURCES,
                        Setting.DESTINATIONS));
        if (!given.read.containsKey(path) && !Files.exists(path)) {
            throw given.refusal(Setting.FLOWS, UserText.printable(path) + ": no such file");
        }
        Map<Setting, Object> settings = new EnumMap<>(Map.of(Setting.FLOWS, path));
        WorkloadFile file = read(given, path, settings);
        if (!(file instanceof Trace trace)) {
            throw given.refusal(Setting.FLOWS, describe(path, file) + "; give it with --workload");
        }
        List<Flow> flows = trace.flowsOn(network, given.topology.hostByNode(), given.count);
        checkEndless(given, network, flows, trace::where);
        List<String> notes = new ArrayList<>(notes(path, file));
        String last = flows.get(flows.size() - 1).coflow();
        if (!last.isEmpty()
                && trace.flows().stream()
                        .skip(flows.size())
                        .anyMatch(flow -> flow.coflow().equals(last))) {
            notes.add("The count leaves out a part of the coflow " + UserText.quote(last) + ".");
        }
        return listed(given, settings, notes, flows);
    }

    private static void checkEndless(
            ScenarioBuilder given, Network network, List<Flow> flows, IntFunction<String> where) {
        for (int i = 0; i < flows.size(); i++) {
            Flow flow = flows.get(i);
            if (flow.isEndless() && given.untilNanos.isEmpty()) {
                throw new InputException(where.apply(i) + ": the flow is endless; say when the run ends with --until");
            }
            if (flow.isEndless()
                    && given.untilNanos.getAsLong() - flow.startNanos()
                            > network.linksFrom(flow.src()).get(0).transmitNanos((double) Flow.ENDLESS_BYTES)) {
                throw given.refusal(Setting.UNTIL, "by then an endless flow could send over 1 TB, which is the limit");
            }
        }
    }

    private static Traffic listed(
            ScenarioBuilder given, Map<Setting, Object> settings, List<String> notes, List<Flow> flows) {
        checkCount(given, flows.size(), settings);
        List<Flow> ordered = flows.stream()
                .sorted(Comparator.comparingLong(Flow::startNanos))
                .toList();
        if (given.untilNanos.isPresent()
                && given.untilNanos.getAsLong() <= ordered.get(0).startNanos()) {
            throw given.refusal(
                    Setting.UNTIL,
                    "the first flow starts at "
                            + QuantityText.exactTime(ordered.get(0).startNanos()));
        }
        return new Traffic(seed -> ordered, settings, notes);
    }

    private static WorkloadFile read(ScenarioBuilder given, Path path, Map<Setting, Object> settings) {
        ReadOptions options = given.reading;
        options.sizeUnitBytes().ifPresent(bytes -> settings.put(Setting.SIZE_UNIT, bytes + "B"));
        options.timeUnitNanos().ifPresent(nanos -> settings.put(Setting.TIME_UNIT, nanos.toPlainString() + "ns"));
        options.interpolation()
                .ifPresent(how -> settings.put(Setting.INTERPOLATION, how.name().toLowerCase(Locale.ROOT)));
        options.columns()
                .ifPresent(whose -> settings.put(Setting.COLUMNS, whose.name().toLowerCase(Locale.ROOT)));
        return given.read.computeIfAbsent(path, any -> WorkloadFile.read(path, options));
    }

    static void checkCount(ScenarioBuilder given, int count, Map<Setting, Object> settings) {
        InputLimits.check(
                (double) count * given.seeds.size(), InputLimits.FLOWS_OVER_ALL_SEEDS, "flows over all seeds");
        settings.put(Setting.COUNT, count);
    }

    static List<String> hostsOrAll(List<String> hosts, Network network) {
        return hosts.isEmpty()
                ? network.hosts()
                : hosts.stream().map(new NodeNames(network)::host).distinct().toList();
    }

    static void refuse(ScenarioBuilder given, String reason, List<Setting> useless) {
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
