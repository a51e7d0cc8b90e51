package org.merp.sim.engine;

import java.util.List;
import java.util.Map;
import org.merp.experiment.result.NetworkUse;

/** Measures what waits at the switches' ports during a stretch of a run. A packet that is being sent does not wait. */
final class QueueOccupancy {
    private final Clock clock;
    private final List<Port> ports;
    private final long fromNanos;
    private Map<String, Long> counters;

    QueueOccupancy(Fabric fabric, long fromNanos) {
        this.fromNanos = fromNanos;
        clock = fabric.clock();
        ports = fabric.ports().stream()
                .filter(port -> !fabric.network().isHost(port.link().from()))
                .toList();
        clock.at(fromNanos, () -> ports.forEach(Port::restartOccupancy));
    }

    /** Ends the stretch, unless that has been done, and returns its counters. */
    Map<String, Long> close() {
        if (counters == null) {
            double byteNanos = ports.stream()
                    .filter(Port::hasSent)
                    .mapToDouble(Port::byteNanos)
                    .average()
                    .orElse(0);
            counters = Map.of(
                    NetworkUse.PEAK_QUEUE,
                    ports.stream().mapToLong(Port::peakBytes).max().orElse(0),
                    NetworkUse.MEAN_QUEUE,
                    Math.round(byteNanos / Math.max(1, clock.nowNanos() - fromNanos)));
        }
        return counters;
    }
}
