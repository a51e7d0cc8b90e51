package org.merp.sim.pipeline;

import org.merp.core.flow.Priority;
import org.merp.core.flow.Rank;
import org.merp.core.rate.RateAdjustment;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;

/** One egress port of the switch pipeline. */
public final class FastPathPort {
    static double k(String name, double value) {
        return Double.parseDouble(System.getProperty("k." + name, "" + value));
    }

    static double HOLD = k("hold", 0.5);
    static double HOLD2 = k("hold2", 1.5);
    static int MAP = (int) k("map", 0);
    static int DEMOTED = (int) k("demoted", 0);
    static int ALLCLAIM = (int) k("allclaim", 0);
    static int WAITER = (int) k("waiter", 0);

    private final Holder first = new Holder();
    private final Holder second = new Holder();
    private final int hold;
    private final int hold2;
    private final long[] asr = new long[3];
    private final long theta;

    public FastPathPort(long rateBps, long rttNanos, RateAdjustment rates) {
        hold = (int) (rttNanos * HOLD);
        hold2 = (int) (rttNanos * HOLD2);
        for (Rank rank : Rank.values()) {
            asr[rank.code()] = rates.rateBps(rank, 9, rateBps) / 1000;
        }
        theta = rates.thresholdBps(rateBps) / 1000;
    }

    public Priority process(Header h, int now) {
        if (h.type.isAnswer() || h.type == PacketType.FIN) {
            return Priority.HIGH;
        }
        h.hops++;
        boolean data = h.type == PacketType.DATA;
        boolean claim = (h.has(Header.CLAIM) || (ALLCLAIM > 0 && data)) && (DEMOTED > 0 || h.rank == Rank.FIRST);
        boolean release = h.has(Header.RELEASE);
        Rank rank;
        if (first.contend(h.urgency, now, hold, claim, release)) {
            rank = Rank.FIRST;
            if (WAITER > 0 && !h.has(Header.CLAIM) && !second.contend(h.urgency, now, hold2, false, false)) {
                rank = Rank.SECOND;
            }
        } else {
            rank = second.contend(h.urgency, now, hold2, true, false) ? Rank.SECOND : Rank.REST;
        }
        h.rank = h.rank.worse(rank);
        h.asrKbps = Math.min(h.asrKbps, asr[rank.code()]);
        h.thetaKbps = Math.min(h.thetaKbps, theta);
        if (!data || h.has(Header.SHORT)) {
            return Priority.HIGH;
        }
        return switch (MAP) {
            case 0 -> rank == Rank.FIRST ? Priority.MIDDLE : Priority.LOW;
            case 1 -> rank == Rank.FIRST ? Priority.HIGH : rank == Rank.SECOND ? Priority.MIDDLE : Priority.LOW;
            case 2 -> rank == Rank.FIRST && claim ? Priority.MIDDLE : Priority.LOW;
            default -> h.rank == Rank.FIRST ? Priority.MIDDLE : Priority.LOW;
        };
    }
}
