package org.merp.sim.spray;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import org.merp.core.network.Path;
import org.merp.experiment.workload.Flow;
import org.merp.sim.engine.Fabric;
import org.merp.sim.engine.Packet;
import org.merp.sim.engine.Port;

/** Sends each host's forward packets over the shortest paths to their destinations in turn. Answers keep to ECMP. */
public final class Spray implements Fabric.Balancer {
    private final Fabric fabric;

    /** By port: the number of the node at its far end, and at its near end. */
    private final int[] heads;

    private final int[] tails;

    /** By the hosts' ports. */
    private final int[] turns;

    /** By the first switch and the last: the ports between them on each path. */
    private final Port[][][][] middles;

    private Spray(Fabric fabric) {
        this.fabric = fabric;
        Map<String, Integer> numbers = new HashMap<>();
        fabric.network().switches().forEach(name -> numbers.put(name, numbers.size()));
        heads = fabric.ports().stream()
                .mapToInt(port -> numbers.getOrDefault(port.link().to(), -1))
                .toArray();
        tails = fabric.ports().stream()
                .mapToInt(port -> numbers.getOrDefault(port.link().from(), -1))
                .toArray();
        turns = new SplittableRandom(0).ints(heads.length, 0, Integer.MAX_VALUE).toArray();
        middles = new Port[numbers.size()][][][];
    }

    /** Makes a fabric spray its forward packets, whatever scheme sends them. */
    public static void install(Fabric fabric) {
        Spray spray = new Spray(fabric);
        fabric.setBalancer(spray);
        fabric.onReconvergence(() -> Arrays.fill(spray.middles, null));
    }

    @Override
    public Port[] route(Packet packet, Port[] ecmp) {
        if (ecmp.length == 2) {
            return ecmp;
        }
        Port[][] choices = between(ecmp[0], ecmp[ecmp.length - 1]);
        // Bare headers take no turn, or they could keep a host's data off some paths.
        int turn = packet.bytes < Flow.PACKET_BYTES
                ? turns[ecmp[0].index()] + packet.flow.index
                : turns[ecmp[0].index()]++;
        Port[] route = ecmp.clone();
        System.arraycopy(choices[Math.floorMod(turn, choices.length)], 0, route, 1, route.length - 2);
        return route;
    }

    private Port[][] between(Port first, Port last) {
        int from = heads[first.index()];
        int to = tails[last.index()];
        if (middles[from] == null) {
            middles[from] = new Port[middles.length][][];
        }
        if (middles[from][to] == null) {
            // Shuffled, so that packets in a row part at the first switch and not only at the last.
            List<Path> paths = new ArrayList<>(fabric.network()
                    .shortestPaths(first.link().to(), last.link().from()));
            Collections.shuffle(paths, new Random(from));
            middles[from][to] = paths.stream().map(fabric::route).toArray(Port[][]::new);
        }
        return middles[from][to];
    }
}
