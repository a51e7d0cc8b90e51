package org.merp.pipeconf;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Priority;
import org.merp.core.flow.Rank;
import org.merp.transport.pipeline.PortProfile;
import org.merp.transport.pipeline.QueueMap;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.SizeClass;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** The table entries that set a packet's rates and queue. */
public final class Scheduling {
    /** The size class is the top of the flags byte. */
    private static final int SIZE_CLASS_SHIFT = Byte.SIZE - P4Names.QUEUES_SIZE_CLASS.bits();

    /** The queue table's rank for a packet that is first without taking the holder. */
    private static final int PASSING = 3;

    private Scheduling() {}

    /** Gives an egress port its profile, whose ticks must be {@link Pipeconf#TICK_NANOS} long. */
    public static TableEntry profile(int port, PortProfile profile) {
        return profile(port, profile, 1);
    }

    /** The same for a switch that counts the depth of a queue in cells. */
    public static TableEntry profile(int port, PortProfile profile, int cellBytes) {
        return new TableEntryBuilder(P4Names.TABLE_PORT_PROFILES, P4Names.ACTION_SET_PROFILE)
                .match(P4Names.PORT_PROFILES_PORT, port)
                .param(P4Names.SET_PROFILE_FIRST_HOLD_TICKS, profile.firstHoldTicks())
                .param(P4Names.SET_PROFILE_SECOND_HOLD_TICKS, profile.secondHoldTicks())
                .param(P4Names.SET_PROFILE_FIRST_KBPS, capped(profile.asrKbps(Rank.FIRST)))
                .param(P4Names.SET_PROFILE_SECOND_KBPS, capped(profile.asrKbps(Rank.SECOND)))
                .param(P4Names.SET_PROFILE_REST_KBPS, capped(profile.asrKbps(Rank.REST)))
                .param(P4Names.SET_PROFILE_THETA_KBPS, capped(profile.thetaKbps()))
                .param(P4Names.SET_PROFILE_MARK_DEPTH, profile.markDepthBytes() / cellBytes)
                .param(P4Names.SET_PROFILE_MARK_DRAIN, profile.markDrain())
                .param(P4Names.SET_PROFILE_LANE_MASK, profile.lanes() - 1L)
                .build();
    }

    /** The whole queue table. Every map has the same keys, so one replaces another by modifying each entry. */
    public static List<TableEntry> queues(QueueMap map) {
        return queues(map, true);
    }

    /** The same for a switch that lacks queues: every row names queue 0, and only its DSCP tells a link's queue. */
    public static List<TableEntry> dscpsOnly(QueueMap map) {
        return queues(map, false);
    }

    private static List<TableEntry> queues(QueueMap map, boolean hasQueues) {
        List<TableEntry> entries = new ArrayList<>();
        for (PacketType type : PacketType.values()) {
            for (int sizeBits = 0; sizeBits < 1 << P4Names.QUEUES_SIZE_CLASS.bits(); sizeBits++) {
                for (int code = 0; code <= PASSING; code++) {
                    Rank rank = code == PASSING ? Rank.FIRST : Rank.behind(code);
                    Priority priority = map.queue(type, sizeClass(sizeBits), rank, code == PASSING);
                    entries.add(new TableEntryBuilder(P4Names.TABLE_QUEUES, P4Names.ACTION_SET_QUEUE)
                            .match(P4Names.QUEUES_TYPE, type.code())
                            .match(P4Names.QUEUES_SIZE_CLASS, sizeBits)
                            .match(P4Names.QUEUES_RANK, code)
                            .param(P4Names.SET_QUEUE_QUEUE, hasQueues ? queue(priority) : 0)
                            .param(P4Names.SET_QUEUE_DSCP, priority.dscp())
                            .build());
                }
            }
        }
        return entries;
    }

    /** Caps a flow's rates, in whole kbit/s, and counts its packets. It acts only at the flow's first switch. */
    public static TableEntry rates(FlowKey flow, long asrBps, long esrBps) {
        return rateRow(flow, P4Names.ACTION_CAP_RATES)
                .param(P4Names.CAP_RATES_ASR_KBPS, capped(asrBps / 1000))
                .param(P4Names.CAP_RATES_ESR_KBPS, capped(esrBps / 1000))
                .build();
    }

    /** The same, and if there is an urgency it replaces the sender's, for this switch and every later one. */
    public static TableEntry rates(FlowKey flow, long asrBps, long esrBps, OptionalInt urgency) {
        if (urgency.isEmpty()) {
            return rates(flow, asrBps, esrBps);
        }
        return rateRow(flow, P4Names.ACTION_CAP_AND_ORDER)
                .param(P4Names.CAP_AND_ORDER_ASR_KBPS, capped(asrBps / 1000))
                .param(P4Names.CAP_AND_ORDER_ESR_KBPS, capped(esrBps / 1000))
                .param(P4Names.CAP_AND_ORDER_URGENCY, Integer.toUnsignedLong(urgency.getAsInt()))
                .build();
    }

    /** The urgency that an entry of {@link #rates} sets, if any. Its rates are the same parameters either way. */
    public static OptionalInt urgency(TableEntry rates) {
        return rates.getAction().getAction().getActionId() == P4Names.ACTION_CAP_AND_ORDER.id()
                ? OptionalInt.of(
                        ByteStrings.param(rates, P4Names.CAP_AND_ORDER_URGENCY).intValue())
                : OptionalInt.empty();
    }

    private static TableEntryBuilder rateRow(FlowKey flow, Symbol action) {
        return new TableEntryBuilder(P4Names.TABLE_FLOW_RATES, action)
                .match(P4Names.FLOW_RATES_SOURCE_IP, Integer.toUnsignedLong(flow.sourceIp()))
                .match(P4Names.FLOW_RATES_DESTINATION_IP, Integer.toUnsignedLong(flow.destinationIp()))
                .match(P4Names.FLOW_RATES_SOURCE_PORT, flow.sourcePort())
                .match(P4Names.FLOW_RATES_DESTINATION_PORT, flow.destinationPort());
    }

    /** The switch serves the highest number first. Queue 0 is other traffic's. */
    private static int queue(Priority priority) {
        if (priority == Priority.HIGH) {
            return 3;
        }
        return priority == Priority.MIDDLE ? 2 : 1;
    }

    private static SizeClass sizeClass(int sizeBits) {
        Header header = new Header();
        header.flags = sizeBits << SIZE_CLASS_SHIFT;
        return header.sizeClass();
    }

    private static long capped(long kbps) {
        return Math.min(kbps, Header.MAX_KBPS);
    }
}
