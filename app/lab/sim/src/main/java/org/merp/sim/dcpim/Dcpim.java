package org.merp.sim.dcpim;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.merp.sim.engine.Fabric;
import org.merp.sim.engine.Protocol;
import org.merp.sim.engine.Run;
import org.merp.sim.engine.SimFlow;
import org.merp.sim.segment.ActionPacket;
import org.merp.sim.segment.Segments;

/**
 * dcPIM (Cai, Arashloo and Agarwal, SIGCOMM 2022), with the settings of its authors' simulator. While one epoch's pairs
 * send, the hosts match themselves for the next, in rounds of request, grant and accept. All clocks agree.
 */
public final class Dcpim implements Protocol {
    /** A link is matched in this many equal channels. */
    static final int CHANNELS = 4;

    static final int LEVELS = 8;

    private static final int ROUNDS = 4;

    /** A round, in round trips of a bare header. */
    private static final double ROUND_SLACK = 1.3;

    final Run run;
    final int headerBytes;
    final long rttNanos;
    final long controlRttNanos;
    final SplittableRandom random = new SplittableRandom(0);

    private final long halfRoundNanos;
    private final Fabric fabric;
    private final Map<String, DcpimHost> hosts = new LinkedHashMap<>();
    private boolean matching;

    public Dcpim(Run run) {
        this.run = run;
        headerBytes = run.scenario().headerBytes().orElse(Segments.TCP_HEADER_BYTES);
        rttNanos = run.fabricRttNanos(headerBytes);
        controlRttNanos = run.scenario().longestPath().roundTripNanos(headerBytes, headerBytes);
        // Where packets take longer than the wires, a message must have time to wait behind one at each hop.
        halfRoundNanos =
                (long) Math.ceil(Math.max(ROUND_SLACK * controlRttNanos / 2, rttNanos - controlRttNanos / 2.0));
        fabric = ActionPacket.fabric(run, LEVELS);
    }

    @Override
    public Fabric fabric() {
        return fabric;
    }

    @Override
    public void start(SimFlow flow) {
        new DcpimFlow(this, flow, host(flow.source), host(flow.destination)).start();
    }

    /** The number of the present round, counted from time zero. */
    long round() {
        return run.clock().nowNanos() / (2 * halfRoundNanos);
    }

    long epoch() {
        return epochOf(round());
    }

    static long epochOf(long round) {
        return round / ROUNDS;
    }

    long epochNanos() {
        return 2 * ROUNDS * halfRoundNanos;
    }

    /** Whether a round is its epoch's first, in which the least left wins. In the others chance does. */
    static boolean isFirst(long round) {
        return round % ROUNDS == 0;
    }

    /** Some receiver has a flow to match. */
    void keepMatching() {
        if (!matching) {
            matching = true;
            run.clock().at((run.clock().nowNanos() / halfRoundNanos + 1) * halfRoundNanos, this::step);
        }
    }

    private void step() {
        boolean senders = run.clock().nowNanos() / halfRoundNanos % 2 == 1;
        boolean busy = false;
        for (DcpimHost host : hosts.values()) {
            if (senders) {
                host.grant();
            } else {
                host.inbound.turn();
            }
            busy |= host.inbound.hasFlows();
        }
        matching = false;
        if (busy) {
            keepMatching();
        }
    }

    private DcpimHost host(String name) {
        return hosts.computeIfAbsent(name, any -> new DcpimHost(this, fabric.uplink(name)));
    }
}
