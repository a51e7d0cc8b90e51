package org.merp.dataplane.model;

import java.util.stream.Stream;
import org.merp.core.flow.Priority;
import org.merp.core.flow.Rank;
import org.merp.core.flow.Urgency;
import org.merp.core.scheduler.FlowRule;
import org.merp.transport.pipeline.PortProfile;
import org.merp.transport.pipeline.QueueMap;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;
import org.merp.transport.wire.PacketType;

/** A model of what the switch pipeline does for one egress port. It does only what a P4 switch can. */
public final class FastPathPort {
    private static final int MAX_HOPS = 255;

    private final HolderRegister[] firsts;
    private final HolderRegister[] seconds;
    private final VirtualQueue backlog = new VirtualQueue();
    private final PortProfile profile;
    private final QueueMap queues;

    public FastPathPort(PortProfile profile, QueueMap queues) {
        this.profile = profile;
        this.queues = queues;
        firsts = Stream.generate(HolderRegister::new).limit(profile.lanes()).toArray(HolderRegister[]::new);
        seconds = Stream.generate(HolderRegister::new).limit(profile.lanes()).toArray(HolderRegister[]::new);
    }

    /** What a flow's rule does to its forward packets, before {@link #process}. */
    public static void apply(FlowRule rule, Header header) {
        header.asrKbps = Math.min(header.asrKbps, rule.asrBps() / 1000);
        header.esrKbps = Math.min(header.esrKbps, rule.esrBps() / 1000);
        header.urgency = Urgency.labelled(rule.urgency().orElse(header.urgency), header.urgency);
    }

    /**
     * Ranks or marks a packet, rewrites its header, and returns its queue. Answers pass unchanged.
     *
     * @param nowTicks the low 32 bits of the switch's clock
     */
    public Priority process(Header header, int nowTicks) {
        Rank rank = Rank.FIRST;
        boolean passing = false;
        if (!header.type.isAnswer()) {
            if (header.type != PacketType.FIN && !header.markable) {
                rank = contend(header, nowTicks);
                passing = rank == Rank.FIRST && !mayHold(header);
            } else if (header.type == PacketType.DATA) {
                header.marked |= backlog.joinsCongested(header.dataBytes() + HeaderCodec.WIRE_BYTES, nowTicks, profile);
            }
            header.hops = Math.min(MAX_HOPS, header.hops + 1);
            header.rank = header.rank.worse(rank);
            header.asrKbps = Math.min(header.asrKbps, profile.asrKbps(rank));
            header.thetaKbps = Math.min(header.thetaKbps, profile.thetaKbps());
        }
        return queues.queue(header.type, header.sizeClass(), rank, passing);
    }

    /** A flow that lost upstream cannot fill this link, so it must not hold others back. */
    private static boolean mayHold(Header header) {
        return header.has(Header.CLAIM) && header.rank == Rank.FIRST;
    }

    private Rank contend(Header header, int nowTicks) {
        int lane = header.urgency & (profile.lanes() - 1);
        HolderRegister first = firsts[lane];
        HolderRegister second = seconds[lane];
        if (first.yieldsTo(header.urgency, nowTicks, profile.firstHoldTicks())) {
            if (mayHold(header)) {
                first.take(header.has(Header.RELEASE) ? Integer.MAX_VALUE : header.urgency, nowTicks);
            }
            return Rank.FIRST;
        }
        if (second.yieldsTo(header.urgency, nowTicks, profile.secondHoldTicks())) {
            second.take(header.urgency, nowTicks);
            return Rank.SECOND;
        }
        return Rank.REST;
    }
}
