package org.merp.core.scheduler;

/**
 * A flow's tie to another shard on its path: what that shard last said of the flow, and what it was last told. The
 * flow's home has one for each such shard, and each of those has one for the home.
 */
final class ShardTie {
    // Which ranks a flow has room for.
    static final int FIRST = 1;
    static final int SECOND = 2;
    static final int BOTH = FIRST | SECOND;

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
    }

    final int shard;
    Word heard = new Word();

    /** Null if nothing has been. */
    Word told;

    ShardTie(int shard, long nowNanos) {
        this.shard = shard;
        heard.atNanos = nowNanos;
    }
}
