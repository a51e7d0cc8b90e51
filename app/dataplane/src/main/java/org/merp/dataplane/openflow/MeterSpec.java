package org.merp.dataplane.openflow;

/** An OpenFlow meter that drops what exceeds its rate. */
public final class MeterSpec {
    public final long id;

    /** Whether the rate is in packets a second. Otherwise it is in kbit/s. */
    public final boolean countsPackets;

    public final long rate;

    MeterSpec(long id, boolean countsPackets, long rate) {
        this.id = id;
        this.countsPackets = countsPackets;
        this.rate = rate;
    }

    /** A quarter of a second's worth, and at least 1,000 packets or kilobits. */
    public long burst() {
        return Math.max(1000, rate / 4);
    }
}
