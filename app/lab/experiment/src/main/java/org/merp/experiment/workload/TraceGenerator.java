package org.merp.experiment.workload;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.experiment.InputException;
import org.merp.experiment.topology.EvenSpread;

/**
 * Makes flows with Poisson arrivals between uniformly chosen pairs of hosts. The load is the offered wire bytes over
 * the capacity of the busiest link under even spreading. A seed fixes sizes and pairs whatever the load and the rate,
 * so a sweep over those only stretches time.
 */
public final class TraceGenerator {
    private final List<String> sources;
    private final List<String> destinations;
    private final SizeDistribution sizes;
    private final double meanGapNanos;

    public TraceGenerator(
            Network network,
            List<String> sources,
            List<String> destinations,
            SizeDistribution sizes,
            double load,
            int headerBytes) {
        this.sources = List.copyOf(sources);
        this.destinations = List.copyOf(destinations);
        this.sizes = sizes;
        EvenSpread spread = new EvenSpread(network);
        long pairs = spread.addAllPairs(new LinkedHashSet<>(sources), new LinkedHashSet<>(destinations));
        if (pairs == 0) {
            throw new InputException("the only source is also the only destination");
        }
        Map.Entry<Link, Double> busiest = spread.busiest();
        meanGapNanos =
                busiest.getKey().transmitNanos(sizes.meanWireBytes(headerBytes)) * busiest.getValue() / pairs / load;
    }

    /** The mean time from one flow's start to the next. */
    public double meanGapNanos() {
        return meanGapNanos;
    }

    /** Flows in order of start, with ids from 1. The first starts at time zero. */
    public List<Flow> generate(int count, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Flow> flows = new ArrayList<>(count);
        double nowNanos = 0;
        while (flows.size() < count) {
            String source = sources.get(random.nextInt(sources.size()));
            String destination = destinations.get(random.nextInt(destinations.size()));
            if (!source.equals(destination)) {
                long sizeBytes = sizes.sizeAt(random.nextDouble());
                flows.add(new Flow(
                        Integer.toString(flows.size() + 1), source, destination, sizeBytes, Math.round(nowNanos)));
                nowNanos -= meanGapNanos * StrictMath.log(1 - random.nextDouble());
            }
        }
        return Collections.unmodifiableList(flows);
    }
}
