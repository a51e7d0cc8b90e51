package org.merp.experiment.scenario;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.merp.core.network.Network;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.workload.Flow;
import org.merp.experiment.workload.Incasts;
import org.merp.experiment.workload.SizeDistribution;
import org.merp.experiment.workload.TraceGenerator;
import org.merp.experiment.workload.UniformSizes;

/** Draws each seed's flows from a distribution of sizes, with any incasts mixed in. */
final class GeneratedTraffic implements Function<Long, List<Flow>> {
    private static final int DEFAULT_COUNT = 1000;

    private final ScenarioBuilder given;
    private final List<String> sources;
    private final List<String> destinations;
    private final TraceGenerator generator;
    private final double incastGapNanos;
    private final int count;

    /** Adds the settings that it uses to the map. */
    GeneratedTraffic(
            ScenarioBuilder given,
            Network network,
            SizeDistribution sizes,
            int headerBytes,
            Map<Setting, Object> settings) {
        this.given = given;
        settings.put(Setting.SOURCES, ListSettings.join(given.sources));
        settings.put(Setting.DESTINATIONS, ListSettings.join(given.destinations));
        sources = given.checked(Setting.SOURCES, () -> Traffic.hostsOrAll(given.sources, network));
        destinations = given.checked(Setting.DESTINATIONS, () -> Traffic.hostsOrAll(given.destinations, network));
        double load = given.loads.get(0);
        Optional<Incasts> incasts = given.incasts.filter(any -> !isTogether());
        double share = incasts.map(Incasts::share).orElse(0.0);
        generator = given.checked(
                Setting.DESTINATIONS,
                () -> new TraceGenerator(network, sources, destinations, sizes, load * (1 - share), headerBytes));
        incastGapNanos = incasts.map(each -> new UniformSizes(each.sizeBytes(), each.sizeBytes()))
                .map(size -> new TraceGenerator(network, sources, destinations, size, load * share, headerBytes)
                        .meanGapNanos())
                .orElse(Double.NaN);
        if (isTogether()) {
            Traffic.refuse(
                    given,
                    "does not apply to flows that arrive together",
                    List.of(Setting.LOAD, Setting.DURATION, Setting.INCAST));
            settings.put(Setting.ARRIVALS, "together");
            count = given.count.orElse(DEFAULT_COUNT);
        } else {
            settings.put(Setting.LOAD, load);
            count = given.checked(Setting.DURATION, this::arrivals);
            InputLimits.check(
                    generator.meanGapNanos() * (count - 1) / 1e9,
                    InputLimits.TIME_NANOS / 1_000_000_000,
                    "seconds of traffic");
        }
        Traffic.checkCount(given, count, settings);
        incasts.ifPresent(each -> {
            checkIncasts(each);
            settings.put(Setting.INCAST, each);
        });
    }

    @Override
    public List<Flow> apply(Long seed) {
        List<Flow> flows = generator.generate(count, seed);
        if (isTogether()) {
            return flows.stream().map(flow -> flow.startingAt(0)).toList();
        }
        return given.incasts
                .map(incasts -> incasts.mixInto(flows, sources, destinations, incastGapNanos, seed))
                .orElse(flows);
    }

    private boolean isTogether() {
        return given.arrivals == Arrivals.TOGETHER;
    }

    private int arrivals() {
        if (given.durationNanos.isEmpty()) {
            return given.count.orElse(DEFAULT_COUNT);
        }
        double flows = Math.ceil(given.durationNanos.getAsLong() / generator.meanGapNanos());
        InputLimits.check(flows, InputLimits.FLOWS, "flows arrive in that time");
        return (int) flows;
    }

    private void checkIncasts(Incasts incasts) {
        int others = sources.size() - (Collections.disjoint(Set.copyOf(sources), destinations) ? 0 : 1);
        if (incasts.senders() > others) {
            throw given.refusal(Setting.INCAST, "only " + others + " hosts can send to one");
        }
        InputLimits.check(
                count * (1 + generator.meanGapNanos() / incastGapNanos), InputLimits.FLOWS, "flows with the incasts");
    }
}
