package org.merp.sim.pipeline;

/** A holder register: two 32-bit words, read and written in one access with two comparisons. */
final class Holder {
    private int urgency = Integer.MAX_VALUE;
    private int seenTicks;

    /** Whether a packet is at least as urgent as the holder, or the holder has been silent too long. */
    boolean contend(int packetUrgency, int nowTicks, int holdTicks, boolean claim, boolean release) {
        boolean wins = packetUrgency <= urgency || Integer.compareUnsigned(nowTicks - seenTicks, holdTicks) > 0;
        if (wins && claim) {
            urgency = release ? Integer.MAX_VALUE : packetUrgency;
            seenTicks = nowTicks;
        }
        return wins;
    }
}
