package org.merp.pipeconf;

import com.google.common.hash.Hashing;
import com.google.common.math.DoubleMath;
import com.google.common.primitives.Ints;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.merp.transport.wire.PacketType;
import p4.v1.P4RuntimeOuterClass.ActionProfileGroup;
import p4.v1.P4RuntimeOuterClass.ActionProfileMember;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** The entities that only the Tofino program has. Its other tables have the v1model program's ids and fields. */
public final class TofinoRows {
    /** A first-flow's hold time, and a third of a second-flow's. */
    public static final int FIRST_HOLD_TICKS = 16;

    /** The traffic manager's unit of depth, on Tofino 1. */
    public static final int CELL_BYTES = 80;

    private static final int LEAST_TICK_SHIFT = 6;
    private static final List<Symbol> TICKS = List.of(
            TofinoNames.ACTION_TICK_6,
            TofinoNames.ACTION_TICK_7,
            TofinoNames.ACTION_TICK_8,
            TofinoNames.ACTION_TICK_9,
            TofinoNames.ACTION_TICK_10,
            TofinoNames.ACTION_TICK_11,
            TofinoNames.ACTION_TICK_12,
            TofinoNames.ACTION_TICK_13,
            TofinoNames.ACTION_TICK_14,
            TofinoNames.ACTION_TICK_15,
            TofinoNames.ACTION_TICK_16,
            TofinoNames.ACTION_TICK_17,
            TofinoNames.ACTION_TICK_18,
            TofinoNames.ACTION_TICK_19);

    /** Each set bit of a threshold costs a row for each packet type, and a busy controller changes it often. */
    private static final int THRESHOLD_BITS = 4;

    /** ONOS numbers groups and clone sessions together, so a group's id is kept far from the session's. */
    private static final int LEAST_GROUP_ID = 1 << 30;

    private TofinoRows() {}

    /** The power of two of nanoseconds that comes nearest to a hold time, as far as the program has one. */
    public static int tickShift(long firstHoldNanos) {
        int shift = DoubleMath.log2(Math.max(1.0, (double) firstHoldNanos / FIRST_HOLD_TICKS), RoundingMode.HALF_UP);
        return Ints.constrainToRange(shift, LEAST_TICK_SHIFT, LEAST_TICK_SHIFT + TICKS.size() - 1);
    }

    /** To be modified, never inserted: the length of a tick, and so the hold times of all ports. */
    public static TableEntry clock(long firstHoldNanos) {
        Symbol tick = TICKS.get(tickShift(firstHoldNanos) - LEAST_TICK_SHIFT);
        return new TableEntryBuilder(TofinoNames.TABLE_CLOCK, tick).buildDefault();
    }

    /** To be modified, never inserted. Takes any number that differs between switches. */
    public static TableEntry salt(long switchId) {
        return new TableEntryBuilder(TofinoNames.TABLE_SALTS, TofinoNames.ACTION_SET_SALT)
                .param(TofinoNames.SET_SALT_SALT, Forwarding.salt(switchId))
                .buildDefault();
    }

    /** The prefixes that cover every size below a threshold, which is first rounded down by less than an eighth. */
    public static List<TableEntry> unreported(PacketType type, long thresholdBytes) {
        List<TableEntry> rows = new ArrayList<>();
        int top = Long.SIZE - 1 - Long.numberOfLeadingZeros(thresholdBytes);
        for (int bit = top; bit >= 0 && bit > top - THRESHOLD_BITS; bit--) {
            if ((thresholdBytes >> bit & 1) != 0) {
                rows.add(new TableEntryBuilder(TofinoNames.TABLE_UNREPORTED_SIZES, TofinoNames.ACTION_SKIP_REPORT)
                        .match(TofinoNames.UNREPORTED_SIZES_TYPE, type.code())
                        .matchPrefix(TofinoNames.UNREPORTED_SIZES_SIZE_BYTES, thresholdBytes & (-2L << bit), bit)
                        .build());
            }
        }
        return rows;
    }

    /** A member for each port, their group, and last the row that names it. Ids follow from the ports alone. */
    public static List<Entity> route(int destinationIp, List<Integer> ports) {
        int profile = TofinoNames.PROFILE_NEXT_HOPS.id();
        int groupId = LEAST_GROUP_ID
                | (Hashing.sha256().hashUnencodedChars(ports.toString()).asInt() >>> 2);
        ActionProfileGroup.Builder group = ActionProfileGroup.newBuilder()
                .setActionProfileId(profile)
                .setGroupId(groupId)
                .setMaxSize(Forwarding.MAX_ROUTE_PORTS);
        List<Entity> entities = new ArrayList<>();
        for (int port : ports) {
            TableEntry forward = new TableEntryBuilder(TofinoNames.TABLE_ROUTES, TofinoNames.ACTION_FORWARD)
                    .param(TofinoNames.FORWARD_PORT, port)
                    .build();
            // No member may have the id 0.
            int memberId = port + 1;
            entities.add(Entity.newBuilder()
                    .setActionProfileMember(ActionProfileMember.newBuilder()
                            .setActionProfileId(profile)
                            .setMemberId(memberId)
                            .setAction(forward.getAction().getAction()))
                    .build());
            group.addMembersBuilder().setMemberId(memberId).setWeight(1);
        }
        entities.add(Entity.newBuilder().setActionProfileGroup(group).build());
        TableEntry.Builder row = new TableEntryBuilder(TofinoNames.TABLE_ROUTES, TofinoNames.ACTION_FORWARD)
                .match(TofinoNames.ROUTES_DESTINATION_IP, Integer.toUnsignedLong(destinationIp)).build().toBuilder();
        row.getActionBuilder().setActionProfileGroupId(groupId);
        entities.add(Entity.newBuilder().setTableEntry(row).build());
        return entities;
    }
}
