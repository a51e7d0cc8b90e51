package org.merp.sim.paper;

import java.util.ArrayList;
import java.util.List;
import org.merp.core.flow.Rank;
import org.merp.core.rate.DistributedRateController;
import org.merp.core.rate.RateAdjustment;
import org.merp.core.rate.ScheduleSlot;
import org.merp.core.rate.VirtualDeadlineGenerator;
import org.merp.sim.engine.Clock;
import org.merp.transport.wire.PacketType;

/**
 * One port's flow table, with the paper's Algorithms 1 to 3. Three things are added so that every flow finishes: the
 * remaining size comes from the header, a silent flow at the head is expired, and VDG also runs when a flow leaves.
 */
final class PaperFlowTable {
    final long rateBps;
    final List<PaperFlowRow> rows = new ArrayList<>();
    private final Clock clock;
    private final RateAdjustment rates;
    private final long rttNanos;
    private final long expiryNanos;

    // The two earliest deadlines. They are found again only when a deadline has changed, which clears the first.
    private PaperFlowRow first;
    private PaperFlowRow second;

    PaperFlowTable(long rateBps, Clock clock, RateAdjustment rates, long rttNanos, long expiryNanos) {
        this.rateBps = rateBps;
        this.clock = clock;
        this.rates = rates;
        this.rttNanos = rttNanos;
        this.expiryNanos = expiryNanos;
    }

    /** DRC, as a sender's packet joins the queue. Any packet of a flow that the table lacks counts as its SYN. */
    void arrive(PaperPacket packet) {
        PaperFlow connection = packet.connection;
        PaperFlowRow row = connection.rowIn(this);
        if (row != null && packet.type == PacketType.FIN) {
            remove(row);
        }
        if (connection.closed) {
            return;
        }
        if (row == null) {
            row = new PaperFlowRow(this, packet);
            connection.rows.add(row);
            rows.add(row);
            replan();
        }
        row.heardNanos = clock.nowNanos();
        row.remainingBytes = packet.remainingBytes;
        double pathEsrBps = DistributedRateController.expectedRateBps(packet.esrBps, packet.pathEsrBps);
        if (pathEsrBps != row.pathEsrBps) {
            row.pathEsrBps = pathEsrBps;
            reorder(row);
        }
        packet.esrBps = DistributedRateController.expectedRateBps(packet.esrBps, row.ownEsrBps);
    }

    /** RateAdj, as a packet leaves. A flow that was expired while its packet waited counts as neither of the two. */
    void leave(PaperPacket packet) {
        if (!packet.forward || packet.connection.closed) {
            return;
        }
        findLeaders();
        while (first != null && first.connection != packet.connection && isSilent(first)) {
            remove(first);
            findLeaders();
        }
        Rank rank = Rank.REST;
        if (first != null && first.connection == packet.connection) {
            rank = Rank.FIRST;
        } else if (second != null && second.connection == packet.connection) {
            rank = rates.startsEarly(first.remainingBytes(), rateBps, rttNanos) ? Rank.FIRST : Rank.SECOND;
        }
        packet.asrBps = Math.min(packet.asrBps, rates.rateBps(rank, rows.size(), rateBps));
    }

    private boolean isSilent(PaperFlowRow row) {
        return clock.nowNanos() - row.heardNanos > expiryNanos;
    }

    private void remove(PaperFlowRow row) {
        rows.remove(row);
        row.connection.rows.remove(row);
        replan();
    }

    private void replan() {
        for (ScheduleSlot<PaperFlowRow> slot : VirtualDeadlineGenerator.schedule(rows, rateBps, clock.nowNanos())) {
            slot.flow().ownEsrBps = slot.expectedRateBps();
            slot.flow().updateDeadline();
        }
        first = null;
    }

    private void reorder(PaperFlowRow row) {
        row.updateDeadline();
        if (row == first || row == second || (second != null && row.precedes(second))) {
            first = null;
        }
    }

    private void findLeaders() {
        if (first != null) {
            return;
        }
        second = null;
        for (int i = 0; i < rows.size(); i++) {
            PaperFlowRow row = rows.get(i);
            if (first == null || row.precedes(first)) {
                second = first;
                first = row;
            } else if (second == null || row.precedes(second)) {
                second = row;
            }
        }
    }
}
