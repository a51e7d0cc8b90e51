package org.merp.transport.protocol;

import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.SizeClass;

/**
 * What answers have shown of the path to one host, for settings that state no rate or no round trip. Flows to that host
 * share it. Not thread-safe.
 *
 * <p>The round trip is the least that was seen, plus a full packet's time on each link. It counts only on a path that
 * MERP schedules, since only there do control packets pass the queues. Elsewhere a queue cannot be told from distance.
 */
public final class PathEstimate {
    /** From host to host through two tiers of switches. One figure for all shorter paths keeps size classes alike. */
    private static final int LEAST_LINKS = 4;

    /** The first few also time a program's start, or the opening of a file. */
    private static final int LEAST_ROUNDS = 4;

    private static final long UNKNOWN = Long.MAX_VALUE;

    private long rateBps = UNKNOWN;
    private long thetaKbps;
    private int links = LEAST_LINKS;
    private boolean scheduled;
    private long leastNanos = UNKNOWN;
    private int rounds;
    private long roundEndNanos = Long.MIN_VALUE;

    /** The settings of a host whose interface has this rate. What they state stays. */
    public static TransportSettings onLink(TransportSettings settings, long linkRateBps) {
        long rateBps = settings.isLineRateStated() ? settings.lineRateBps() : bounded(linkRateBps);
        return settings.withLearnt(rateBps, new PathEstimate().rttNanos(settings, rateBps));
    }

    /** The rate of the slowest link that a packet has crossed, if a switch or a controller has written to it. */
    public static long shownRateBps(Header crossed, TransportSettings settings) {
        if ((crossed.hops == 0 && !crossed.isAdvice()) || crossed.thetaKbps == 0) {
            return UNKNOWN;
        }
        // Θ is there whatever the rank, but it is the sending rate that all parties take for nearly the whole link.
        return bounded(Math.round(
                runs(crossed)
                        ? crossed.asrKbps * 1000 / settings.rates().alpha()
                        : crossed.thetaKbps * 1000 / settings.rates().theta()));
    }

    /** What a flow starts with, on a host with these settings. */
    TransportSettings apply(TransportSettings host) {
        return host.withLearnt(rateBps(host), rttNanos(host));
    }

    long rateBps(TransportSettings host) {
        return host.isLineRateStated() ? host.lineRateBps() : Math.min(host.lineRateBps(), rateBps);
    }

    long rttNanos(TransportSettings host) {
        return rttNanos(host, rateBps(host));
    }

    /** Takes the answer to a packet that left at {@code sentNanos}. */
    void hear(Header answer, TransportSettings host, long sentNanos, long nowNanos) {
        long shownBps = shownRateBps(answer, host);
        if (shownBps != UNKNOWN && (runs(answer) || answer.thetaKbps != thetaKbps)) {
            rateBps = shownBps;
            thetaKbps = answer.thetaKbps;
        }
        scheduled |= shownBps != UNKNOWN;
        links = Math.max(links, answer.hops + 1);
        // Advice repeats an old time stamp, and a FINACK waits for the disk.
        if (answer.isAdvice() || answer.type == PacketType.FINACK) {
            return;
        }
        leastNanos = Math.min(leastNanos, nowNanos - sentNanos);
        boolean passedQueues =
                answer.type == PacketType.SYNACK || (answer.answersProbe() && answer.sizeClass() == SizeClass.TINY);
        if (passedQueues && sentNanos >= roundEndNanos && rounds < LEAST_ROUNDS) {
            rounds++;
            roundEndNanos = nowNanos;
        }
    }

    private long rttNanos(TransportSettings host, long atBps) {
        if (host.isFabricRttStated()) {
            return host.fabricRttNanos();
        }
        long sendingNanos = (long) (8e9 * links * host.packetBytes() / atBps);
        long measuredNanos = scheduled && rounds == LEAST_ROUNDS ? leastNanos : 0;
        return Math.max(TransportSettings.ASSUMED_RTT_NANOS, sendingNanos + measuredNanos);
    }

    private static boolean runs(Header crossed) {
        return crossed.asrKbps > crossed.thetaKbps;
    }

    private static long bounded(long rateBps) {
        return Math.max(TransportSettings.LEAST_RATE_BPS, Math.min(Header.MAX_KBPS * 1000, rateBps));
    }
}
