package org.merp.sim.paced;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.workload.Flow;
import org.merp.sim.engine.Port;
import org.merp.sim.engine.Protocol;
import org.merp.sim.engine.Run;

/** A run, with every request that left by the link into one host. */
public record PacedLinkTap(RunResult result, List<Seen> packets) {
    /** A request as it left, with the packets that were queued behind it. */
    public record Seen(String id, long nanos, boolean data, int queued) {}

    public static PacedLinkTap into(String host, ScenarioBuilder wanted, Function<Run, Protocol> scheme) {
        Scenario scenario = wanted.build();
        List<Flow> flows = scenario.flows(1);
        List<Seen> packets = new ArrayList<>();
        RunResult result = new Run(scenario, flows).execute("tapped", 1, run -> {
            Protocol protocol = scheme.apply(run);
            Port port = protocol.fabric()
                    .port(scenario.network().linksFrom(host).get(0).reverse());
            port.watch(packet -> {
                if (packet instanceof Request request) {
                    packets.add(new Seen(
                            flows.get(packet.flow.index).id(),
                            run.clock().nowNanos(),
                            request.segment != Request.NO_DATA,
                            port.queue().packets()));
                }
            });
            return protocol;
        });
        return new PacedLinkTap(result, packets);
    }

    /** A flow with a deadline. */
    public static Flow due(String id, String src, String dst, long sizeBytes, long startNanos, long deadlineNanos) {
        return new Flow(id, src, dst, sizeBytes, startNanos, OptionalLong.of(deadlineNanos));
    }

    public Stream<Seen> between(long fromNanos, long toNanos) {
        return packets.stream().filter(seen -> seen.nanos() >= fromNanos && seen.nanos() < toNanos);
    }

    /** A flow's share of the default link over a stretch of time. */
    public double share(String id, long fromNanos, long toNanos) {
        long full = between(fromNanos, toNanos)
                .filter(seen -> seen.data() && seen.id().equals(id))
                .count();
        return full * 12_000.0 / (toNanos - fromNanos);
    }
}
