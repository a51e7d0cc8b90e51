package org.merp.experiment.scenario;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.merp.experiment.InputException;
import org.merp.experiment.topology.Topology;
import org.merp.experiment.workload.Deadlines;
import org.merp.experiment.workload.Incasts;
import org.merp.text.UnitParser;
import org.merp.text.UserText;

/** What a user can set. A scenario file's key and the command line's flag share one name and one spelling of values. */
public enum Setting {
    NAME,
    DESCRIPTION,
    TOPOLOGY,
    FLOWS,
    WORKLOAD,
    SIZE_UNIT,
    TIME_UNIT,
    INTERPOLATION,
    COLUMNS,
    ARRIVALS,
    LOAD,
    COUNT,
    DURATION,
    INCAST,
    WARM_UP,
    UNTIL,
    SOURCES,
    DESTINATIONS,
    DEADLINE,
    DEADLINE_SHARE,
    SIZES,
    SIZE_ERROR,
    SEED,
    SCHEME,
    ROUTING,
    RATE,
    UPLINK_RATE,
    DELAY,
    BUFFER,
    HEADER_BYTES,
    CONTROL_DELAY,
    CONTROL_RATE,
    SHARDS,
    SHARD_DELAY,
    FAST_PATH,
    FAIL,
    ALPHA,
    THETA,
    FAIRNESS,
    OUT;

    /** As in {@code header-bytes}. */
    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /**
     * Sets this from the user's text.
     *
     * @param origin where the user wrote it, to begin any message about it, now or when the scenario is built
     * @param folder what a relative path is relative to
     */
    public void apply(ScenarioBuilder builder, String text, String origin, Path folder) {
        builder.origins.put(this, origin);
        builder.checked(this, () -> set(builder, text.strip(), folder));
    }

    private ScenarioBuilder set(ScenarioBuilder builder, String text, Path folder) {
        if (text.isEmpty()) {
            throw new InputException("needs a value");
        }
        return switch (this) {
            case NAME -> builder.name(text);
            case DESCRIPTION -> builder.description(text);
            case TOPOLOGY -> builder.topology(Topology.of(text, folder));
            case FLOWS -> builder.flowsFile(UserText.path(folder, text));
            case WORKLOAD -> builder.workloads(workloads(text, folder));
            case SIZE_UNIT -> builder.reading(builder.reading.withSizeUnit(text));
            case TIME_UNIT -> builder.reading(builder.reading.withTimeUnit(text));
            case INTERPOLATION -> builder.reading(builder.reading.withInterpolation(text));
            case ARRIVALS -> builder.arrivals(UserText.choice(text, Arrivals.class));
            case COLUMNS -> builder.reading(builder.reading.withColumns(text));
            case LOAD ->
                builder.loads(
                        ListSettings.split(text).stream().map(Setting::number).toList());
            case DURATION -> builder.durationNanos(UnitParser.nanos(text));
            case INCAST -> builder.incasts(Incasts.parse(text));
            case WARM_UP -> builder.warmUp(number(text));
            case UNTIL -> builder.untilNanos(UnitParser.nanos(text));
            case COUNT -> builder.count(UnitParser.whole(text));
            case SOURCES -> builder.sources(ListSettings.hosts(text));
            case DESTINATIONS -> builder.destinations(ListSettings.hosts(text));
            case DEADLINE -> builder.deadlines(Deadlines.parse(text));
            case DEADLINE_SHARE -> builder.deadlineShare(number(text));
            case SIZES -> builder.sizes(UserText.choice(text, SizeKnowledge.class));
            case SIZE_ERROR -> builder.sizeError(number(text));
            case SEED -> builder.seeds(ListSettings.seeds(text));
            case SCHEME -> builder.schemes(ListSettings.split(text));
            case ROUTING -> builder.routing(UserText.choice(text, Routing.class));
            case RATE -> builder.rateBps(UnitParser.rateBps(text));
            case UPLINK_RATE -> builder.uplinkRateBps(UnitParser.rateBps(text));
            case DELAY -> builder.delayNanos(UnitParser.nanos(text));
            case BUFFER -> builder.bufferPackets(UnitParser.whole(text));
            case HEADER_BYTES -> builder.headerBytes(UnitParser.whole(text));
            case CONTROL_DELAY ->
                text.equalsIgnoreCase("off")
                        ? builder.controllerOff()
                        : builder.controlDelayNanos(UnitParser.nanos(text));
            case CONTROL_RATE -> builder.controlRate(number(text));
            case SHARDS -> builder.shards(UnitParser.whole(text));
            case SHARD_DELAY -> builder.shardDelayNanos(UnitParser.nanos(text));
            case FAST_PATH -> builder.fastPath(isOn(text));
            case FAIL ->
                builder.failures(ListSettings.split(text).stream()
                        .map(LinkFailure::parse)
                        .toList());
            case ALPHA -> builder.alpha(number(text));
            case THETA -> builder.theta(number(text));
            case FAIRNESS -> builder.fairness(number(text));
            case OUT -> builder.out(UserText.path(folder, text));
        };
    }

    /** A file's own name may have a comma. */
    private static List<String> workloads(String text, Path folder) {
        return (Files.exists(UserText.path(folder, text)) ? List.of(text) : ListSettings.split(text))
                .stream()
                        .map(item -> Traffic.isNamed(item)
                                ? item
                                : UserText.path(folder, item).toString())
                        .toList();
    }

    private static double number(String text) {
        return UnitParser.number(text).doubleValue();
    }

    private static boolean isOn(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "on", "true", "yes" -> true;
            case "off", "false", "no" -> false;
            default -> throw new InputException(UserText.quote(text) + " is neither on nor off");
        };
    }
}
