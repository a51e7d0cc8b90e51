package org.merp.experiment.scenario;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.merp.core.network.Network;
import org.merp.experiment.InputException;
import org.merp.experiment.workload.Flow;
import org.merp.experiment.workload.Formula;
import org.merp.experiment.workload.TraceGenerator;

/** A scenario's flows for each seed, with the settings that gave them and how any file was read. */
record Traffic(Function<Long, List<Flow>> flows, Map<Setting, Object> settings, List<String> notes) {
    static Traffic of(ScenarioBuilder given, Network network, int headerBytes) {
        Map<Setting, Object> settings = new EnumMap<>(Setting.class);
        if (!given.flows.isEmpty()) {
            List<Flow> flows = given.flows.stream()
                    .sorted(Comparator.comparingLong(Flow::startNanos))
                    .toList();
            return new Traffic(seed -> flows, settings, List.of());
        }
        if (given.flowsFile.isPresent() || !Formula.isFormula(given.workload)) {
            throw new InputException("workload and flow files are not read yet");
        }
        TraceGenerator generator = new TraceGenerator(
                network,
                given.sources.isEmpty() ? network.hosts() : given.sources,
                given.destinations.isEmpty() ? network.hosts() : given.destinations,
                Formula.parse(given.workload),
                given.load,
                headerBytes);
        return new Traffic(seed -> generator.generate(given.count, seed), settings, List.of());
    }
}
