package org.merp.sim.conga;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.merp.core.route.Ecmp;
import org.merp.sim.engine.Fabric;
import org.merp.sim.engine.Packet;
import org.merp.sim.engine.Port;
import org.merp.sim.engine.Run;

/**
 * CONGA (Alizadeh and others, SIGCOMM 2014): the source leaf sends each flowlet by the path that feedback from the
 * destination leaf shows to be least congested. It is kinder than the hardware in two ways. A leaf chooses the whole
 * path, where the original has only two tiers and chooses an uplink. And a level is read when the packet that carries
 * it arrives, not hop by hop, so it is fresher by up to a round trip.
 */
public final class Conga {
    // The published settings. They are raised where the fabric's round trip is too long for them.
    private static final long TIME_CONSTANT_NANOS = 160_000;
    private static final long FLOWLET_GAP_NANOS = 500_000;
    private static final int GAP_ROUND_TRIPS = 2;

    /** A flow's current flowlet. */
    private static final class Flowlet {
        LeafPair pair;
        LeafPair opposite;
        int path;
        Port[] route;
        long lastNanos;
    }

    private final Run run;
    private final Fabric fabric;
    private final long gapNanos;
    private final RateEstimator[] estimators;
    private final Map<List<String>, LeafPair> pairs = new HashMap<>();

    /** By flow index; null until the flow has sent. */
    private final List<Flowlet> flowlets = new ArrayList<>();

    private Conga(Run run, Fabric fabric) {
        this.run = run;
        this.fabric = fabric;
        long rttNanos = run.fabricRttNanos(run.scenario().nominalHeaderBytes());
        gapNanos = Math.max(FLOWLET_GAP_NANOS, GAP_ROUND_TRIPS * rttNanos);
        estimators = fabric.ports().stream()
                .map(port -> new RateEstimator(port.link().rateBps(), Math.max(TIME_CONSTANT_NANOS, rttNanos)))
                .toArray(RateEstimator[]::new);
    }

    /** Makes a fabric route its forward packets by CONGA, whatever scheme sends them. */
    public static void install(Run run, Fabric fabric) {
        Conga conga = new Conga(run, fabric);
        for (Port port : fabric.ports()) {
            if (fabric.network().isHost(port.link().to())) {
                port.watch(conga::atLastLeaf);
            } else if (!fabric.network().isHost(port.link().from())) {
                RateEstimator estimator = conga.estimators[port.index()];
                port.watch(packet -> estimator.add(packet.bytes, run.clock().nowNanos()));
            }
        }
        fabric.setBalancer(conga::route);
        fabric.onReconvergence(() -> {
            conga.pairs.clear();
            conga.flowlets.clear();
        });
    }

    private Port[] route(Packet packet, Port[] ecmp) {
        if (ecmp.length == 2) {
            return ecmp;
        }
        long nowNanos = run.clock().nowNanos();
        Flowlet flowlet = flowletOf(packet);
        if (flowlet == null) {
            flowlet = open(packet, ecmp);
        }
        if (flowlet.route == null || nowNanos - flowlet.lastNanos > gapNanos) {
            int path = flowlet.pair.choose(flowlet.path, nowNanos);
            if (flowlet.route == null || path != flowlet.path) {
                run.count("flowlet_moves", flowlet.route == null ? 0 : 1);
                flowlet.path = path;
                flowlet.route = ecmp.clone();
                System.arraycopy(flowlet.pair.paths.get(path), 0, flowlet.route, 1, ecmp.length - 2);
            }
        }
        flowlet.lastNanos = nowNanos;
        return flowlet.route;
    }

    private Flowlet open(Packet packet, Port[] ecmp) {
        String first = ecmp[0].link().to();
        String last = ecmp[ecmp.length - 1].link().from();
        Flowlet flowlet = new Flowlet();
        flowlet.pair = pair(first, last);
        flowlet.opposite = pair(last, first);
        flowlet.path = Ecmp.choose(packet.flow.key, first, flowlet.pair.paths.size());
        while (flowlets.size() <= packet.flow.index) {
            flowlets.add(null);
        }
        flowlets.set(packet.flow.index, flowlet);
        return flowlet;
    }

    private LeafPair pair(String from, String to) {
        return pairs.computeIfAbsent(
                List.of(from, to),
                leaves -> new LeafPair(
                        fabric.network().shortestPaths(from, to).stream()
                                .map(fabric::route)
                                .toList(),
                        estimators));
    }

    private void atLastLeaf(Packet packet) {
        Flowlet flowlet = flowletOf(packet);
        if (flowlet == null) {
            return;
        }
        long nowNanos = run.clock().nowNanos();
        if (packet.route() == flowlet.route) {
            flowlet.pair.measure(flowlet.path, nowNanos);
        }
        (packet.forward ? flowlet.opposite : flowlet.pair).feedBack(nowNanos);
    }

    private Flowlet flowletOf(Packet packet) {
        return packet.flow.index < flowlets.size() ? flowlets.get(packet.flow.index) : null;
    }
}
