package org.merp.experiment.scenario;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.merp.core.flow.ExpansionRatio;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.core.network.Path;
import org.merp.core.rate.RateAdjustment;
import org.merp.experiment.InputException;
import org.merp.experiment.topology.HostPaths;
import org.merp.experiment.topology.Topology;
import org.merp.experiment.workload.Flow;
import org.merp.text.QuantityText;

/** One experiment, immutable and checked: a network, its traffic, and the schemes and seeds to run. */
public final class Scenario {
    private static final long DEFAULT_RATE_BPS = 1_000_000_000;
    private static final long DEFAULT_DELAY_NANOS = 10_000;
    private static final int PAPER_HEADER_BYTES = 40;

    private final ScenarioBuilder given;
    private final Network network;
    private final RateAdjustment rates;
    private final Traffic traffic;
    private final HostPaths paths;
    private final List<LinkFailure> failures;
    private final List<Scenario> sweep;

    Scenario(ScenarioBuilder given) {
        this.given = given;
        Topology shape = given.topology;
        boolean replacesDelays =
                given.delayNanos.isPresent() && shape.statedDelayNanos().isPresent();
        network = (replacesDelays ? shape.withoutDelays() : shape).build(rateBps(), uplinkRateBps(), delayNanos());
        paths = new HostPaths(network);
        if (given.origins.containsKey(Setting.UPLINK_RATE)
                && shape.statedRateBps().isPresent()) {
            throw given.refusal(Setting.UPLINK_RATE, shape + " states the rate of every link; --rate scales them all");
        }
        if (given.origins.containsKey(Setting.UPLINK_RATE) && network.switches().size() == 1) {
            throw given.refusal(Setting.UPLINK_RATE, given.topology + " has no link between switches");
        }
        failures = given.checked(
                Setting.FAIL,
                () -> given.failures.stream()
                        .map(failure -> failure.in(network))
                        .toList());
        rates = given.checked(
                given.theta == RateAdjustment.DEFAULT.theta() ? Setting.ALPHA : Setting.THETA, this::checkedRates);
        if (!given.fastPath && given.controlDelayNanos.isEmpty()) {
            throw given.refusal(Setting.FAST_PATH, "with the control delay off too, nothing would schedule flows");
        }
        if (given.sizes == SizeKnowledge.UNKNOWN && given.sizeError > 1) {
            throw given.refusal(Setting.SIZE_ERROR, "a sender that is told no size cannot be told a wrong one");
        }
        if (given.shards == 1) {
            Traffic.refuse(given, "applies only to several shards", List.of(Setting.SHARD_DELAY));
        } else if (given.controlDelayNanos.isEmpty()) {
            throw given.refusal(Setting.SHARDS, "with the control delay off there is no controller to split");
        }
        sweep = Sweep.points(given);
        traffic = sweep.isEmpty()
                ? Traffic.of(given, network, nominalHeaderBytes()).withDeadlines(given, this::aloneNanos)
                : sweep.get(0).traffic;
    }

    /** Starts from the defaults. */
    public static ScenarioBuilder builder() {
        return new ScenarioBuilder();
    }

    public ScenarioBuilder toBuilder() {
        return new ScenarioBuilder(given);
    }

    /**
     * One scenario for each workload and load, which is this one alone unless it is a sweep. A sweep's own flows and
     * settings are those of its first point.
     */
    public List<Scenario> points() {
        return sweep.isEmpty() ? List.of(this) : sweep;
    }

    /** A title for reports; may be empty. */
    public String name() {
        return given.name;
    }

    /** What the experiment is for; may be empty. */
    public String description() {
        return given.description;
    }

    public Topology topology() {
        return given.topology;
    }

    /** The network before any link fails. */
    public Network network() {
        return network;
    }

    /** The trace that every scheme gets, in order of start. In a listed trace the seed draws only deadlines. */
    public List<Flow> flows(long seed) {
        return traffic.flows().apply(seed);
    }

    /** How the workload or flow file was read and what was assumed, a sentence each, for the user to see. */
    public List<String> notes() {
        long statedBps = given.topology.statedRateBps().orElse(rateBps());
        if (statedBps == rateBps()) {
            return traffic.notes();
        }
        String scaled =
                "The topology's rates are scaled, so that its fastest host has " + QuantityText.exactRate(rateBps())
                        + "bit/s in place of " + QuantityText.exactRate(statedBps) + "bit/s.";
        return Stream.concat(traffic.notes().stream(), Stream.of(scaled)).toList();
    }

    /** How many of a trace's first flows are left out of the figures. */
    public int warmUpFlows(int flows) {
        return Math.min(flows - 1, (int) (given.warmUp * flows + 1e-9));
    }

    /** When the run is stopped; empty if it lasts until its flows have ended. */
    public OptionalLong untilNanos() {
        return given.untilNanos;
    }

    public SizeKnowledge sizes() {
        return given.sizes;
    }

    /** The most that a size which a sender is told is wrong by, as a factor. */
    public double sizeError() {
        return given.sizeError;
    }

    public List<Long> seeds() {
        return given.seeds;
    }

    /** Names in lower case, for the runner to check; empty if none was given. */
    public List<String> schemes() {
        return given.schemes;
    }

    /** Empty if each scheme is to use its own. */
    public Optional<Routing> routing() {
        return given.routing;
    }

    /** The rate of each host's link that has none of its own: the one given, a file's fastest, or 1 Gbit/s. */
    public long rateBps() {
        return given.rateBps.orElse(given.topology.statedRateBps().orElse(DEFAULT_RATE_BPS));
    }

    public OptionalLong givenRateBps() {
        return given.rateBps;
    }

    /** The rate of each link between switches that has none of its own: the one given, or that of the hosts' links. */
    public long uplinkRateBps() {
        return given.uplinkRateBps.orElse(rateBps());
    }

    /** The rate of the slowest link on the best path between two hosts, which is the most that one flow can have. */
    public long pathRateBps(String source, String destination) {
        return paths.between(source, destination).stream()
                .mapToLong(Path::rateBps)
                .max()
                .orElseThrow();
    }

    /** The same on the worst of the shortest paths, which a flow may be given as well. */
    public long leastPathRateBps(String source, String destination) {
        return paths.between(source, destination).stream()
                .mapToLong(Path::rateBps)
                .min()
                .orElseThrow();
    }

    /** The rate of a host's own link. */
    public long hostRateBps(String host) {
        return network.linksFrom(host).get(0).rateBps();
    }

    public long fastestHostRateBps() {
        return network.hosts().stream().mapToLong(this::hostRateBps).max().orElseThrow();
    }

    public long slowestRateBps() {
        return network.links().stream().mapToLong(Link::rateBps).min().orElseThrow();
    }

    /** The path between two hosts with the longest round trip. */
    public Path longestPath() {
        return paths.longest();
    }

    /** The propagation delay of each link that has none of its own: the one given, or 10 µs. */
    public long delayNanos() {
        return given.delayNanos.orElse(DEFAULT_DELAY_NANOS);
    }

    public OptionalLong givenDelayNanos() {
        return given.delayNanos;
    }

    /** The room at each switch port, whatever its rate, in full packets. */
    public int bufferPackets() {
        return given.bufferPackets;
    }

    /** Empty if each scheme is to use its real header. */
    public OptionalInt headerBytes() {
        return given.headerBytes;
    }

    /** The header that load and expansion ratio count for all schemes alike: the one given, or 40 bytes. */
    public int nominalHeaderBytes() {
        return given.headerBytes.orElse(PAPER_HEADER_BYTES);
    }

    /** The time from a packet to a rule in force; empty if the controller is off. */
    public OptionalLong controlDelayNanos() {
        return given.controlDelayNanos;
    }

    /** The flow events a second that the controller can take; empty for no limit. */
    public OptionalDouble controlRate() {
        return given.controlRate;
    }

    public int shards() {
        return given.shards;
    }

    /** The time that a message takes from one shard to another. */
    public long shardDelayNanos() {
        return given.shardDelayNanos;
    }

    /** Whether switches rank packets themselves. If not, the controller works alone, as on OpenFlow switches. */
    public boolean fastPath() {
        return given.fastPath;
    }

    /** In order of time. */
    public List<LinkFailure> failures() {
        return failures;
    }

    /** α and Θ. */
    public RateAdjustment rates() {
        return rates;
    }

    /** The exponent on the expansion ratio in a flow's urgency; empty for the transport's default. */
    public OptionalDouble fairness() {
        return given.fairness;
    }

    /** The folder for results, if one was given. */
    public Optional<java.nio.file.Path> out() {
        return given.out;
    }

    /** The denominator of a flow's expansion ratio, under every scheme. */
    public double aloneNanos(Flow flow) {
        double least = Double.POSITIVE_INFINITY;
        for (Path path : paths.between(flow.src(), flow.dst())) {
            least = Math.min(
                    least, ExpansionRatio.aloneNanos(path, flow.sizeBytes(), Flow.PACKET_BYTES, nominalHeaderBytes()));
        }
        return least;
    }

    /** The settings in force, by the keys and in the spelling of a scenario file. */
    public Map<String, String> settings() {
        Map<Setting, Object> values = new EnumMap<>(traffic.settings());
        values.put(Setting.TOPOLOGY, topology());
        values.put(Setting.SIZES, sizes() == SizeKnowledge.UNKNOWN ? "unknown" : "");
        values.put(Setting.SIZE_ERROR, sizeError() > 1 ? QuantityText.trimmed(sizeError()) : "");
        values.put(Setting.SEED, ListSettings.join(seeds()));
        values.put(Setting.SCHEME, ListSettings.join(schemes()));
        routing().ifPresent(value -> values.put(Setting.ROUTING, value.name().toLowerCase(Locale.ROOT)));
        values.put(Setting.RATE, QuantityText.exactRate(rateBps()));
        given.uplinkRateBps.ifPresent(value -> values.put(Setting.UPLINK_RATE, QuantityText.exactRate(value)));
        if (given.delayNanos.isPresent() || topology().statedDelayNanos().isEmpty()) {
            values.put(Setting.DELAY, QuantityText.exactTime(delayNanos()));
        }
        values.put(Setting.WARM_UP, given.warmUp > 0 ? given.warmUp : "");
        untilNanos().ifPresent(value -> values.put(Setting.UNTIL, QuantityText.exactTime(value)));
        values.put(Setting.BUFFER, bufferPackets());
        headerBytes().ifPresent(value -> values.put(Setting.HEADER_BYTES, value));
        values.put(Setting.CONTROL_DELAY, "off");
        controlDelayNanos().ifPresent(value -> values.put(Setting.CONTROL_DELAY, QuantityText.exactTime(value)));
        controlRate().ifPresent(value -> values.put(Setting.CONTROL_RATE, QuantityText.trimmed(value)));
        if (shards() > 1) {
            values.put(Setting.SHARDS, shards());
            values.put(Setting.SHARD_DELAY, QuantityText.exactTime(shardDelayNanos()));
        }
        values.put(Setting.FAST_PATH, fastPath() ? "on" : "off");
        values.put(Setting.FAIL, ListSettings.join(failures()));
        values.put(Setting.ALPHA, rates.alpha());
        values.put(Setting.THETA, rates.theta());
        fairness().ifPresent(value -> values.put(Setting.FAIRNESS, value));
        Map<String, String> settings = new LinkedHashMap<>();
        values.forEach((setting, value) -> settings.put(setting.key(), value.toString()));
        settings.values().removeIf(String::isEmpty);
        return settings;
    }

    private RateAdjustment checkedRates() {
        try {
            return new RateAdjustment(given.alpha, given.theta);
        } catch (IllegalArgumentException outOfBounds) {
            throw new InputException(outOfBounds.getMessage(), outOfBounds);
        }
    }
}
