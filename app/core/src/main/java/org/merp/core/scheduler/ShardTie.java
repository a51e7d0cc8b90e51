package org.merp.core.scheduler;

import org.merp.core.flow.Rank;

/**
 * A flow's tie to another shard on its path: what that shard last said of the flow, and what it was last told. The
 * flow's home has one for each such shard, and each of those has one for the home.
 */
final class ShardTie {
    // Which ranks a flow has room for.
    static final int FIRST = 1;
    static final int SECOND = 2;
    static final int BOTH = FIRST | SECOND;

    /** An expected rate is worth a message once it has moved by this factor. */
    private static final double RATE_STEP = 1.25;

    /** One side's word. Until there is any, nothing holds the flow back. */
    static final class Word {
        int room = BOTH;
        boolean givenUp;
        boolean demoted;

        /** The most flows on one of its links. */
        int rivals;

        /** The least that its links offer. */
        float esrBps = Float.POSITIVE_INFINITY;

        /** The least of its links' rates over their target ratios. */
        float targetBps = Float.POSITIVE_INFINITY;

        /** From the home: the flow's place in the order across links, by this shard's clock. */
        long turnNanos;

        long atNanos;

        boolean differsFrom(Word before) {
            return room != before.room || differsBeyondRoom(before);
        }

        private boolean differsBeyondRoom(Word before) {
            return givenUp != before.givenUp
                    || demoted != before.demoted
                    || (rivals > 1) != (before.rivals > 1)
                    || targetBps != before.targetBps
                    || turnNanos != before.turnNanos
                    || esrBps > RATE_STEP * before.esrBps
                    || before.esrBps > RATE_STEP * esrBps;
        }
    }

    final int shard;
    Word heard = new Word();

    /** Null if nothing has been. */
    Word told;

    ShardTie(int shard, long nowNanos) {
        this.shard = shard;
        heard.atNanos = nowNanos;
    }

    /** What to tell it now. Where the switches rank packets themselves a rule needs only the target, and no ranks. */
    Word wordOn(TrackedFlow flow, SchedulerSettings settings, long nowNanos) {
        Word word = new Word();
        word.atNanos = nowNanos;
        word.givenUp = flow.givenUp;
        word.demoted = flow.demoted;
        if (flow.guest) {
            word.rivals = flow.rivals();
            word.targetBps = settings.fastPath() ? (float) flow.targetBps() : word.targetBps;
        }
        if (!settings.leavesRanksToSwitches()) {
            word.room = flow.guest ? flow.room : flow.room & flow.roomBeside(this);
            word.esrBps = flow.guest ? (float) flow.offeredBps() : word.esrBps;
            word.turnNanos = flow.guest ? 0 : flow.turnNanos;
        }
        return word;
    }

    /** A new word is not if all that it brings is room which the flow cannot use, and no third shard must hear of. */
    boolean isWorthRanking(TrackedFlow flow, Word word) {
        boolean waitsOn = flow.rank == Rank.REST && flow.ties.length == 1 && (flow.room & word.room) == 0;
        return waitsOn ? word.differsBeyondRoom(heard) : word.differsFrom(heard);
    }
}
