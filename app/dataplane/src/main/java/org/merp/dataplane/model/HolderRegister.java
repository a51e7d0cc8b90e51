package org.merp.dataplane.model;

/**
 * A holder register: two 32-bit words, read and written in one access with two comparisons, which is all that Tofino
 * allows. A flow's urgency never rises, so the register need not say which flow it belongs to.
 */
final class HolderRegister {
    private int urgency = Integer.MAX_VALUE;
    private int seenTicks;

    /** Whether a packet is at least as urgent as the holder, or the holder has been silent for too long. */
    boolean yieldsTo(int packetUrgency, int nowTicks, int holdTicks) {
        return packetUrgency <= urgency || Integer.compareUnsigned(nowTicks - seenTicks, holdTicks) > 0;
    }

    void take(int packetUrgency, int nowTicks) {
        urgency = packetUrgency;
        seenTicks = nowTicks;
    }
}
