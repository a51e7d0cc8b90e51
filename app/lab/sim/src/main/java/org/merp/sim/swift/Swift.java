package org.merp.sim.swift;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.merp.sim.engine.Fabric;
import org.merp.sim.engine.Port;
import org.merp.sim.engine.Protocol;
import org.merp.sim.engine.Run;
import org.merp.sim.engine.SimFlow;
import org.merp.sim.segment.ActionPacket;
import org.merp.sim.segment.PulledLink;
import org.merp.sim.segment.Segments;

/**
 * Swift (Kumar and others, SIGCOMM 2020). Connections are taken to be open already, acknowledgements have a queue above
 * the data's, and a host's flows take turns on its link.
 */
public final class Swift implements Protocol {
    static final int ACK_LEVEL = 0;
    static final int DATA_LEVEL = 1;

    /** The flows of one host that have a packet to send. */
    static final class SwiftHost {
        final PulledLink link;
        private final Deque<SwiftFlow> turns = new ArrayDeque<>();

        SwiftHost(Port uplink) {
            link = new PulledLink(uplink, this::sendOne);
        }

        void queue(SwiftFlow flow) {
            turns.add(flow);
        }

        private boolean sendOne() {
            while (!turns.isEmpty()) {
                if (turns.remove().takeTurn()) {
                    return true;
                }
            }
            return false;
        }
    }

    final Run run;
    final int headerBytes;
    final long rttNanos;

    /** The least time-out, which outlasts the longest target and two full buffers. */
    final long timeoutNanos;

    private final Fabric fabric;
    private final Map<String, SwiftHost> hosts = new HashMap<>();

    public Swift(Run run) {
        this.run = run;
        headerBytes = run.scenario().headerBytes().orElse(Segments.TCP_HEADER_BYTES);
        rttNanos = run.fabricRttNanos(headerBytes);
        timeoutNanos = SwiftWindow.longestTargetNanos(rttNanos)
                + Math.round(2 * run.bufferBytes() * 8e9 / run.scenario().slowestRateBps());
        fabric = ActionPacket.fabric(run, 2);
    }

    @Override
    public Fabric fabric() {
        return fabric;
    }

    @Override
    public void start(SimFlow flow) {
        new SwiftFlow(this, flow, hosts.computeIfAbsent(flow.source, name -> new SwiftHost(fabric.uplink(name))))
                .offer();
    }
}
