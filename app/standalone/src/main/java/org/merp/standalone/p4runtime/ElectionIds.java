package org.merp.standalone.p4runtime;

import p4.v1.P4RuntimeOuterClass.Uint128;

/**
 * A controller's election ids for one switch. The high word is when its claim began, so of two controllers the newer
 * is primary and the other waits. The low word rises with each bid, to outbid a stream of its own that the switch has
 * yet to find dead.
 */
final class ElectionIds {
    private long claimMillis = System.currentTimeMillis();
    private long bids;

    Uint128 nextBid() {
        bids++;
        return Uint128.newBuilder().setHigh(claimMillis).setLow(bids).build();
    }

    /** A switch takes no primary below the highest id that it has seen, even once that controller has gone. */
    void succeed(Uint128 highest) {
        claimMillis = Math.max(System.currentTimeMillis(), highest.getHigh() + 1);
    }
}
