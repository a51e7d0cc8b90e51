package org.merp.experiment.scenario;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.merp.core.flow.Urgency;
import org.merp.core.rate.RateAdjustment;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.topology.Topology;
import org.merp.experiment.workload.Deadlines;
import org.merp.experiment.workload.Flow;
import org.merp.experiment.workload.Incasts;
import org.merp.experiment.workload.ReadOptions;
import org.merp.experiment.workload.WorkloadFile;
import org.merp.text.QuantityText;
import org.merp.text.UserText;

/**
 * Collects a scenario's settings; a later value replaces an earlier one. A setter refuses a value that is wrong in
 * itself, and {@link #build} refuses values that do not go together, both with an InputException.
 */
public final class ScenarioBuilder {
    private static final Pattern SCHEME_NAME = Pattern.compile("[a-z0-9][a-z0-9_.+-]{0,39}");

    String name = "";
    String description = "";
    Topology topology = Topology.parse("tree:3x3");
    List<String> workloads = List.of("pareto:2:150KB");
    Optional<Path> flowsFile = Optional.empty();
    List<Flow> flows = List.of();
    ReadOptions reading = ReadOptions.NONE;
    Arrivals arrivals = Arrivals.POISSON;
    List<Double> loads = List.of(0.6);
    OptionalLong durationNanos = OptionalLong.empty();
    Optional<Incasts> incasts = Optional.empty();
    double warmUp;
    OptionalLong untilNanos = OptionalLong.empty();
    OptionalInt count = OptionalInt.empty();
    List<String> sources = List.of();
    List<String> destinations = List.of();
    Optional<Deadlines> deadlines = Optional.empty();
    double deadlineShare = 1;
    SizeKnowledge sizes = SizeKnowledge.KNOWN;
    double sizeError = 1;
    List<Long> seeds = List.of(1L);
    List<String> schemes = List.of();
    Optional<Routing> routing = Optional.empty();
    OptionalLong rateBps = OptionalLong.empty();
    OptionalLong uplinkRateBps = OptionalLong.empty();
    OptionalLong delayNanos = OptionalLong.empty();
    int bufferPackets = 100;
    OptionalInt headerBytes = OptionalInt.empty();
    OptionalLong controlDelayNanos = OptionalLong.of(5_000_000);
    OptionalDouble controlRate = OptionalDouble.empty();
    int shards = 1;
    long shardDelayNanos = 1_000_000;
    boolean fastPath = true;
    List<LinkFailure> failures = List.of();
    double alpha = RateAdjustment.DEFAULT.alpha();
    double theta = RateAdjustment.DEFAULT.theta();
    OptionalDouble fairness = OptionalDouble.empty();
    Optional<Path> out = Optional.empty();

    /** Where the user wrote each setting that came from a file or a flag. */
    final Map<Setting, String> origins = new EnumMap<>(Setting.class);

    /** The workload or flow files that have been read. A sweep reads each once, and a pipe allows no more. */
    Map<Path, WorkloadFile> read = new ConcurrentHashMap<>();

    ScenarioBuilder() {}

    ScenarioBuilder(ScenarioBuilder other) {
        name = other.name;
        description = other.description;
        topology = other.topology;
        workloads = other.workloads;
        flowsFile = other.flowsFile;
        flows = other.flows;
        reading = other.reading;
        arrivals = other.arrivals;
        loads = other.loads;
        durationNanos = other.durationNanos;
        incasts = other.incasts;
        warmUp = other.warmUp;
        untilNanos = other.untilNanos;
        count = other.count;
        sources = other.sources;
        destinations = other.destinations;
        deadlines = other.deadlines;
        deadlineShare = other.deadlineShare;
        sizes = other.sizes;
        sizeError = other.sizeError;
        seeds = other.seeds;
        schemes = other.schemes;
        routing = other.routing;
        rateBps = other.rateBps;
        uplinkRateBps = other.uplinkRateBps;
        delayNanos = other.delayNanos;
        bufferPackets = other.bufferPackets;
        headerBytes = other.headerBytes;
        controlDelayNanos = other.controlDelayNanos;
        controlRate = other.controlRate;
        shards = other.shards;
        shardDelayNanos = other.shardDelayNanos;
        fastPath = other.fastPath;
        failures = other.failures;
        alpha = other.alpha;
        theta = other.theta;
        fairness = other.fairness;
        out = other.out;
        read = new ConcurrentHashMap<>(other.read);
        origins.putAll(other.origins);
    }

    /** Checks the whole, and reads the workload or flow file if there is one. */
    public Scenario build() {
        return new Scenario(new ScenarioBuilder(this));
    }

    public ScenarioBuilder name(String value) {
        name = value;
        return this;
    }

    public ScenarioBuilder description(String value) {
        description = value;
        return this;
    }

    public ScenarioBuilder topology(Topology value) {
        topology = value;
        return this;
    }

    /** Generates traffic, with sizes from a file, {@code pareto:SHAPE:MEAN} or {@code uniform:MIN:MAX}. */
    public ScenarioBuilder workload(String value) {
        return workloads(List.of(value));
    }

    /** Several make a {@linkplain Scenario#points sweep}. Each may also be a {@link Collective}. */
    public ScenarioBuilder workloads(List<String> values) {
        workloads = sweep(values, "workload");
        flowsFile = Optional.empty();
        return forgetEarlierTraffic();
    }

    /** Replays a flow CSV or a trace, in place of generated traffic. Forgets any earlier count. */
    public ScenarioBuilder flowsFile(Path value) {
        flowsFile = Optional.of(value);
        count = OptionalInt.empty();
        List.of(Setting.ARRIVALS, Setting.LOAD, Setting.DURATION, Setting.INCAST, Setting.SOURCES, Setting.DESTINATIONS)
                .forEach(origins::remove);
        return forgetEarlierTraffic();
    }

    /** Replays these flows, in place of generated traffic. */
    public ScenarioBuilder flows(List<Flow> value) {
        require(!value.isEmpty(), "there must be at least one flow");
        flows = List.copyOf(value);
        flowsFile = Optional.empty();
        return this;
    }

    /** Flows that arrive together have no load, so that choice forgets any earlier one. */
    public ScenarioBuilder arrivals(Arrivals value) {
        arrivals = value;
        if (value == Arrivals.TOGETHER) {
            origins.remove(Setting.LOAD);
        }
        return this;
    }

    public ScenarioBuilder load(double value) {
        return loads(List.of(value));
    }

    /** Several make a {@linkplain Scenario#points sweep}. */
    public ScenarioBuilder loads(List<Double> values) {
        require(
                values.stream().allMatch(value -> value >= 0.001 && value <= 10),
                "the load must be from 0.001 to 10, where 1 fills the busiest link");
        loads = sweep(values, "load");
        return this;
    }

    /** Generates as many flows as arrive in this time on average. Forgets any earlier count. */
    public ScenarioBuilder durationNanos(long value) {
        durationNanos = checkedTime(value);
        count = OptionalInt.empty();
        return this;
    }

    public ScenarioBuilder incasts(Incasts value) {
        incasts = Optional.of(value);
        return this;
    }

    /** The first share of the flows runs, and is left out of the figures. */
    public ScenarioBuilder warmUp(double share) {
        require(share >= 0 && share < 1, "the warm-up must be a share from 0 to below 1");
        warmUp = share;
        return this;
    }

    /** Ends the run at this time, whatever is still being sent. */
    public ScenarioBuilder untilNanos(long value) {
        untilNanos = checkedTime(value);
        return this;
    }

    /** The number of flows to generate, 1000 by default, or to take from the start of a flow file. */
    public ScenarioBuilder count(long value) {
        require(value >= 1, "there must be at least one flow");
        InputLimits.check((double) value, InputLimits.FLOWS, "flows");
        count = OptionalInt.of((int) value);
        durationNanos = OptionalLong.empty();
        return this;
    }

    /** The hosts that send generated traffic; empty for all. */
    public ScenarioBuilder sources(List<String> hosts) {
        sources = hosts.stream().distinct().toList();
        return this;
    }

    /** The hosts that receive generated traffic; empty for all. */
    public ScenarioBuilder destinations(List<String> hosts) {
        destinations = hosts.stream().distinct().toList();
        return this;
    }

    /** Draws deadlines for the flows that have none of their own. */
    public ScenarioBuilder deadlines(Deadlines value) {
        deadlines = Optional.of(value);
        return this;
    }

    /** The share of the flows for which a deadline is drawn; all by default. */
    public ScenarioBuilder deadlineShare(double value) {
        require(value >= 0 && value <= 1, "the share of flows with deadlines must be from 0 to 1");
        deadlineShare = value;
        return this;
    }

    public ScenarioBuilder sizes(SizeKnowledge value) {
        sizes = value;
        return this;
    }

    /** Tells each sender a size that is wrong by up to this factor, either way. */
    public ScenarioBuilder sizeError(double factor) {
        require(factor >= 1 && factor <= 1e6, "the size error is a factor from 1 to 1,000,000");
        sizeError = factor;
        return this;
    }

    public ScenarioBuilder seeds(List<Long> value) {
        require(!value.isEmpty(), "there must be at least one seed");
        InputLimits.check(value.size(), InputLimits.SEEDS, "seeds");
        require(Collections.min(value) >= 0, "a seed must be zero or more");
        require(Set.copyOf(value).size() == value.size(), "a seed is given twice");
        seeds = List.copyOf(value);
        return this;
    }

    public ScenarioBuilder schemes(List<String> names) {
        List<String> lower =
                names.stream().map(text -> text.toLowerCase(Locale.ROOT)).toList();
        lower.forEach(text -> require(SCHEME_NAME.matcher(text).matches(), UserText.quote(text) + " is not a scheme"));
        require(Set.copyOf(lower).size() == lower.size(), "a scheme is given twice");
        schemes = lower;
        return this;
    }

    public ScenarioBuilder routing(Routing value) {
        routing = Optional.of(value);
        return this;
    }

    /** The rate of the hosts' links, and of all others unless {@link #uplinkRateBps(long)} is set. */
    public ScenarioBuilder rateBps(long value) {
        rateBps = OptionalLong.of(InputLimits.rateBps(value));
        return this;
    }

    /** The rate of the links between switches. */
    public ScenarioBuilder uplinkRateBps(long value) {
        uplinkRateBps = OptionalLong.of(InputLimits.rateBps(value));
        return this;
    }

    public ScenarioBuilder delayNanos(long value) {
        delayNanos = OptionalLong.of(InputLimits.delayNanos(value));
        return this;
    }

    public ScenarioBuilder bufferPackets(long value) {
        require(value >= 1 && value <= 1_000_000, "the buffer must be from 1 to 1,000,000 packets");
        bufferPackets = (int) value;
        return this;
    }

    public ScenarioBuilder headerBytes(long value) {
        require(value >= 1 && value <= 1000, "the header must be from 1 to 1000 bytes");
        headerBytes = OptionalInt.of((int) value);
        return this;
    }

    public ScenarioBuilder controlDelayNanos(long value) {
        require(value >= 0 && value <= 100_000_000_000L, "the control delay must be from 0 to 100s, or off");
        controlDelayNanos = OptionalLong.of(value);
        return this;
    }

    /** Runs the fast path alone. */
    public ScenarioBuilder controllerOff() {
        controlDelayNanos = OptionalLong.empty();
        return this;
    }

    public ScenarioBuilder controlRate(double eventsPerSecond) {
        require(
                eventsPerSecond >= 0.001 && eventsPerSecond <= 1e9,
                "the control rate must be from 0.001 to 1e9 events a second");
        controlRate = OptionalDouble.of(eventsPerSecond);
        return this;
    }

    /** How many controller nodes share the scheduling. */
    public ScenarioBuilder shards(long value) {
        require(value >= 1 && value <= 256, "there must be from 1 to 256 shards");
        shards = (int) value;
        return this;
    }

    public ScenarioBuilder shardDelayNanos(long value) {
        shardDelayNanos = InputLimits.delayNanos(value);
        return this;
    }

    public ScenarioBuilder fastPath(boolean value) {
        fastPath = value;
        return this;
    }

    public ScenarioBuilder failures(List<LinkFailure> value) {
        failures = value.stream()
                .sorted(Comparator.comparingLong(LinkFailure::atNanos))
                .toList();
        return this;
    }

    /** The share of a link that its first-flow may use. */
    public ScenarioBuilder alpha(double value) {
        require(value > 0.5 && value < 1, "alpha must be above 0.5 and below 1");
        alpha = value;
        return this;
    }

    /** Θ, as a share of the link's rate. */
    public ScenarioBuilder theta(double value) {
        theta = value;
        return this;
    }

    public ScenarioBuilder fairness(double value) {
        require(
                value >= 0 && value <= Urgency.MAX_FAIRNESS,
                "fairness must be from 0 to " + QuantityText.trimmed(Urgency.MAX_FAIRNESS));
        fairness = OptionalDouble.of(value);
        return this;
    }

    public ScenarioBuilder out(Path folder) {
        out = Optional.of(folder);
        return this;
    }

    /** How to read the workload or flow file. Set it after the file, since another file forgets it. */
    ScenarioBuilder reading(ReadOptions value) {
        reading = value;
        read = new ConcurrentHashMap<>();
        return this;
    }

    private ScenarioBuilder forgetEarlierTraffic() {
        flows = List.of();
        Traffic.READING.forEach(origins::remove);
        return reading(ReadOptions.NONE);
    }

    /** Runs a step, and puts the place where the setting was written before any refusal. */
    <T> T checked(Setting setting, Supplier<T> step) {
        try {
            return step.get();
        } catch (InputException refused) {
            throw refusal(setting, refused.getMessage());
        }
    }

    InputException refusal(Setting setting, String reason) {
        return new InputException(origins.getOrDefault(setting, setting.key()) + ": " + reason);
    }

    private static OptionalLong checkedTime(long nanos) {
        require(
                nanos > 0 && nanos <= InputLimits.TIME_NANOS,
                "the time must be above zero, and at most " + QuantityText.exactTime(InputLimits.TIME_NANOS));
        return OptionalLong.of(nanos);
    }

    private static <T> List<T> sweep(List<T> values, String what) {
        require(!values.isEmpty(), "there must be at least one " + what);
        require(Set.copyOf(values).size() == values.size(), "a " + what + " is given twice");
        return List.copyOf(values);
    }

    private static void require(boolean valid, String message) {
        if (!valid) {
            throw new InputException(message);
        }
    }
}
