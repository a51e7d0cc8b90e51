package org.merp.cli.experiment;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.merp.experiment.InputException;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.scenario.ScenarioFile;
import org.merp.experiment.scenario.Setting;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A picocli mixin for commands that run an experiment: {@code [SCENARIO.yaml] OPTIONS}. */
public final class ExperimentOptions {
    @Parameters(arity = "0..1", paramLabel = "SCENARIO.yaml", description = "A scenario file. Flags override it.")
    private Path file;

    @Option(
            names = "--topology",
            paramLabel = "T",
            description = "tree:RxH, star:N, fattree:K, leafspine:L,S,H or a file (default: tree:3x3).")
    private String topology;

    @Option(
            names = "--flows",
            paramLabel = "FILE",
            description =
                    "Replay a CSV of id,src,dst,size_bytes,start_s[,deadline_s,after,coflow], or a published trace.")
    private String flows;

    @Option(
            names = "--workload",
            paramLabel = "W",
            description = "Generate flows with sizes from a distribution file, pareto:SHAPE:MEAN or uniform:MIN:MAX;"
                    + " or run all-reduce:SIZE or all-to-all:SIZE. Several, with commas, make a sweep.")
    private String workload;

    @Option(
            names = "--arrivals",
            paramLabel = "poisson|together",
            description = "With together, all generated flows start at once (default: poisson).")
    private String arrivals;

    @Option(
            names = "--load",
            paramLabel = "L",
            description = "The share of the busiest link to offer, such as 0.8, or a sweep: 0.3,0.5,0.9.")
    private String load;

    @Option(names = "--count", paramLabel = "N", description = "The flows to generate, or the first N of --flows.")
    private String count;

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            description = "Generate flows for this long, in place of --count.")
    private String duration;

    @Option(
            names = "--incast",
            paramLabel = "SENDERS:SIZE:SHARE",
            description = "Make this share of the load incasts, as in 30:500KB:0.07.")
    private String incast;

    @Option(
            names = "--warm-up",
            paramLabel = "SHARE",
            description = "Run the first share of the flows, but leave it out of the figures.")
    private String warmUp;

    @Option(
            names = "--until",
            paramLabel = "TIME",
            description = "End the simulation at this time. Endless flows need it.")
    private String until;

    @Option(names = "--seed", paramLabel = "S", description = "One seed or several: 7, 1,2,3 or 1-5 (default: 1).")
    private List<String> seed;

    @Option(names = "--sources", paramLabel = "HOSTS", description = "Generate flows only from these, as in h5-h16.")
    private List<String> sources;

    @Option(names = "--destinations", paramLabel = "HOSTS", description = "Generate flows only to these, as in h1-h4.")
    private List<String> destinations;

    @Option(
            names = "--deadline",
            paramLabel = "D",
            description = "Give flows deadlines: a time, uniform:MIN:MAX, exponential:MEAN[:FLOOR], or"
                    + " alone:MULTIPLE[:MAX] times the flow's time alone.")
    private String deadline;

    @Option(
            names = "--deadline-share",
            paramLabel = "S",
            description = "The share of the flows that get a deadline, such as 0.5 (default: 1).")
    private String deadlineShare;

    @Mixin
    private final ReadingOptions reading = new ReadingOptions();

    @Option(names = "--scheme", paramLabel = "A,B", description = "The schemes to run, each on the same trace.")
    private List<String> scheme;

    @Option(
            names = "--routing",
            paramLabel = "R",
            description = "memr, ecmp, conga or spray (default: memr for MERP, spray for homa and dcpim, else ecmp).")
    private String routing;

    @Option(
            names = "--rate",
            paramLabel = "RATE",
            description = "Each link's bits a second (default: 1G; the testbed picks what the machine holds).")
    private String rate;

    @Option(
            names = "--uplink-rate",
            paramLabel = "RATE",
            description = "The bits a second of the links between switches (default: --rate).")
    private String uplinkRate;

    @Option(names = "--delay", paramLabel = "TIME", description = "Each link's delay (simulator's default: 10us).")
    private String delay;

    @Option(names = "--buffer", paramLabel = "PACKETS", description = "The room at each switch port (default: 100).")
    private String buffer;

    @Option(
            names = "--header-bytes",
            paramLabel = "N",
            description = "One header size for all schemes; 40 is the paper's (default: each scheme's real header).")
    private String headerBytes;

    @Option(
            names = "--control-delay",
            paramLabel = "TIME|off",
            description = "From a packet to a rule in force; off runs the fast path alone (default: 5ms).")
    private String controlDelay;

    @Option(
            names = "--control-rate",
            paramLabel = "N",
            description = "The flow events a second that the controller can take (default: no limit).")
    private String controlRate;

    @Option(
            names = "--shards",
            paramLabel = "N",
            description = "The controller nodes that share the scheduling (default: 1).")
    private String shards;

    @Option(names = "--shard-delay", paramLabel = "TIME", description = "From one shard to another (default: 1ms).")
    private String shardDelay;

    @Option(
            names = "--sizes",
            paramLabel = "known|unknown",
            description = "With unknown, merp sends each flow as a stream (default: known).")
    private String sizes;

    @Option(
            names = "--size-error",
            paramLabel = "FACTOR",
            description = "Tell merp's senders sizes that are wrong by up to this factor, either way (default: 1).")
    private String sizeError;

    @Option(
            names = "--fast-path",
            paramLabel = "on|off",
            description = "With off the controller works alone, as on OpenFlow switches (default: on).")
    private String fastPath;

    @Option(
            names = "--fail",
            paramLabel = "A-B@TIME",
            description = "Take a link down, as in a1-e1@10ms. May be repeated.")
    private List<String> fail;

    @Option(names = "--alpha", paramLabel = "A", description = "The first-flow's share of a link (default: 0.999).")
    private String alpha;

    @Option(
            names = "--theta",
            paramLabel = "T",
            description = "The share of a link above which a flow sends data (default: 0.8).")
    private String theta;

    @Option(
            names = "--fairness",
            paramLabel = "F",
            description = "How much waiting raises a flow's priority; 0 is shortest remaining size first.")
    private String fairness;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Write flows.csv, summary.json, report.html and figures/ here.")
    private String out;

    /** The scenario that the file and the flags describe. */
    public Scenario scenario() {
        return scenario(Scenario.builder());
    }

    /** The same, on top of a command's own defaults: the file overrides those, and the flags override the file. */
    public Scenario scenario(ScenarioBuilder defaults) {
        if (flows != null && workload != null) {
            throw new InputException("give --flows or --workload, not both");
        }
        if (count != null && duration != null) {
            throw new InputException("give --count or --duration, not both");
        }
        if (file != null) {
            ScenarioFile.read(file, defaults);
        }
        flags().forEach((setting, text) -> setting.apply(defaults, text, "--" + setting.key(), Path.of("")));
        return defaults.build();
    }

    private Map<Setting, String> flags() {
        Map<Setting, String> flags = new EnumMap<>(Setting.class);
        flags.put(Setting.TOPOLOGY, topology);
        flags.put(Setting.FLOWS, flows);
        flags.put(Setting.WORKLOAD, workload);
        flags.put(Setting.SIZE_UNIT, reading.sizeUnit);
        flags.put(Setting.TIME_UNIT, reading.timeUnit);
        flags.put(Setting.INTERPOLATION, reading.interpolation);
        flags.put(Setting.ARRIVALS, arrivals);
        flags.put(Setting.LOAD, load);
        flags.put(Setting.COUNT, count);
        flags.put(Setting.DURATION, duration);
        flags.put(Setting.INCAST, incast);
        flags.put(Setting.WARM_UP, warmUp);
        flags.put(Setting.UNTIL, until);
        flags.put(Setting.COLUMNS, reading.columns);
        flags.put(Setting.SOURCES, joined(sources));
        flags.put(Setting.DESTINATIONS, joined(destinations));
        flags.put(Setting.DEADLINE, deadline);
        flags.put(Setting.DEADLINE_SHARE, deadlineShare);
        flags.put(Setting.SEED, joined(seed));
        flags.put(Setting.SCHEME, joined(scheme));
        flags.put(Setting.ROUTING, routing);
        flags.put(Setting.RATE, rate);
        flags.put(Setting.UPLINK_RATE, uplinkRate);
        flags.put(Setting.DELAY, delay);
        flags.put(Setting.BUFFER, buffer);
        flags.put(Setting.HEADER_BYTES, headerBytes);
        flags.put(Setting.CONTROL_DELAY, controlDelay);
        flags.put(Setting.CONTROL_RATE, controlRate);
        flags.put(Setting.SHARDS, shards);
        flags.put(Setting.SHARD_DELAY, shardDelay);
        flags.put(Setting.SIZES, sizes);
        flags.put(Setting.SIZE_ERROR, sizeError);
        flags.put(Setting.FAST_PATH, fastPath);
        flags.put(Setting.FAIL, joined(fail));
        flags.put(Setting.ALPHA, alpha);
        flags.put(Setting.THETA, theta);
        flags.put(Setting.FAIRNESS, fairness);
        flags.put(Setting.OUT, out);
        flags.values().removeIf(Objects::isNull);
        return flags;
    }

    private static String joined(List<String> repeated) {
        return repeated == null ? null : String.join(",", repeated);
    }
}
