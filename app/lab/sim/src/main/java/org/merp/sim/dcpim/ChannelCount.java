package org.merp.sim.dcpim;

/** How many channels of one direction of a host's link are taken, in an epoch and in the next. */
final class ChannelCount {
    int present;
    int next;

    private long epoch;

    void moveTo(long newEpoch) {
        if (newEpoch > epoch) {
            present = newEpoch == epoch + 1 ? next : 0;
            next = 0;
            epoch = newEpoch;
        }
    }

    /** Takes what was accepted during an epoch, which may be over by now. */
    void take(MatchOffer accepted, long during) {
        moveTo(during);
        if (during == epoch) {
            present += accepted.prompt();
            next += accepted.channels();
        } else if (during == epoch - 1) {
            present += accepted.channels();
        }
    }
}
