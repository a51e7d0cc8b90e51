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
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.merp.core.flow.Urgency;
import org.merp.core.rate.RateAdjustment;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.topology.Topology;
import org.merp.experiment.workload.Deadlines;
import org.merp.experiment.workload.Flow;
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
    String workload = "pareto:2:150KB";
    Optional<Path> flowsFile = Optional.empty();
    List<Flow> flows = List.of();
    ReadOptions reading = ReadOptions.NONE;
    Arrivals arrivals = Arrivals.POISSON;
    double load = 0.6;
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
    boolean fastPath = true;
    List<LinkFailure> failures = List.of();
    double alpha = RateAdjustment.DEFAULT.alpha();
    double theta = RateAdjustment.DEFAULT.theta();
    OptionalDouble fairness = OptionalDouble.empty();
    Optional<Path> out = Optional.empty();

    /** Where the user wrote each setting that came from a file or a flag. */
    final Map<Setting, String> origins = new EnumMap<>(Setting.class);

    /** The workload or flow file once it has been read, or null. A sweep reads it once, and a pipe allows no more. */
    WorkloadFile read;

    ScenarioBuilder() {}

    ScenarioBuilder(ScenarioBuilder other) {
        name = other.name;
        description = other.description;
        topology = other.topology;
        workload = other.workload;
        flowsFile = other.flowsFile;
        flows = other.flows;
        reading = other.reading;
        arrivals = other.arrivals;
        load = other.load;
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
        fastPath = other.fastPath;
        failures = other.failures;
        alpha = other.alpha;
        theta = other.theta;
        fairness = other.fairness;
        out = other.out;
        read = other.read;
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
        workload = value;
        flowsFile = Optional.empty();
        return forgetEarlierTraffic();
    }

    /** Replays a flow CSV or a trace, in place of generated traffic. Forgets any earlier count. */
    public ScenarioBuilder flowsFile(Path value) {
        flowsFile = Optional.of(value);
        count = OptionalInt.empty();
        List.of(Setting.ARRIVALS, Setting.LOAD, Setting.SOURCES, Setting.DESTINATIONS)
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
        require(value >= 0.001 && value <= 10, "the load must be from 0.001 to 10, where 1 fills the busiest link");
        load = value;
        return this;
    }

    /** The number of flows to generate, 1000 by default, or to take from the start of a flow file. */
    public ScenarioBuilder count(long value) {
        require(value >= 1, "there must be at least one flow");
        InputLimits.check((double) value, InputLimits.FLOWS, "flows");
        count = OptionalInt.of((int) value);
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
        rateBps = checkedRate(value);
        return this;
    }

    /** The rate of the links between switches. */
    public ScenarioBuilder uplinkRateBps(long value) {
        uplinkRateBps = checkedRate(value);
        return this;
    }

    public ScenarioBuilder delayNanos(long value) {
        require(value >= 0 && value <= 1_000_000_000, "the delay must be from 0 to 1s");
        delayNanos = OptionalLong.of(value);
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
        read = null;
        return this;
    }

    private ScenarioBuilder forgetEarlierTraffic() {
        flows = List.of();
        List.of(Setting.SIZE_UNIT, Setting.TIME_UNIT, Setting.INTERPOLATION).forEach(origins::remove);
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

    void check(Setting setting, Runnable step) {
        checked(setting, () -> {
            step.run();
            return this;
        });
    }

    InputException refusal(Setting setting, String reason) {
        return new InputException(origins.getOrDefault(setting, setting.key()) + ": " + reason);
    }

    private static OptionalLong checkedRate(long value) {
        require(value >= 10_000 && value <= 10_000_000_000_000L, "the rate must be from 10K to 10T bits a second");
        return OptionalLong.of(value);
    }

    private static void require(boolean valid, String message) {
        if (!valid) {
            throw new InputException(message);
        }
    }
}
