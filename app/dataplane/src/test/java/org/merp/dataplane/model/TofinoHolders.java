package org.merp.dataplane.model;

import java.util.function.LongUnaryOperator;
import org.merp.core.flow.Rank;
import org.merp.pipeconf.TofinoRows;

/** One lane's holders as the Tofino program keeps them, in the chip's arithmetic. */
final class TofinoHolders {
    private static final int ERA_MASK = 0xffff;

    private final int tickShift;
    private final LongUnaryOperator comparator;
    private final long[] first = new long[2];
    private final long[] second = new long[2];
    private long era;

    /** @param comparator what the chip makes of a difference of two times, before it compares it with a hold time */
    TofinoHolders(int tickShift, LongUnaryOperator comparator) {
        this.tickShift = tickShift;
        this.comparator = comparator;
    }

    /** Ranks a packet that claims the first place. */
    Rank claim(int urgency, long nanos) {
        long strength = Integer.toUnsignedLong(urgency ^ Integer.MAX_VALUE);
        long ticks = Integer.toUnsignedLong((int) nanos) >> tickShift;
        long lastEra = era;
        era = nanos >> Integer.SIZE & ERA_MASK;
        if (era != lastEra) {
            first[0] = 0;
            second[0] = 0;
            return Rank.FIRST;
        }
        if (claim(first, strength, ticks, TofinoRows.FIRST_HOLD_TICKS)) {
            return Rank.FIRST;
        }
        return claim(second, strength, ticks, 3 * TofinoRows.FIRST_HOLD_TICKS) ? Rank.SECOND : Rank.REST;
    }

    private boolean claim(long[] holder, long strength, long ticks, int holdTicks) {
        boolean yields = strength >= holder[0] || comparator.applyAsLong(ticks - holder[1]) > holdTicks;
        if (yields) {
            holder[0] = strength;
            holder[1] = ticks;
        }
        return yields;
    }
}
