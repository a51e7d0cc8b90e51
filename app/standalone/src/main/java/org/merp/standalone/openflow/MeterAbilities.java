package org.merp.standalone.openflow;

import org.merp.dataplane.openflow.MeterPool.Units;
import org.projectfloodlight.openflow.protocol.OFMeterFeatures;

/**
 * What a switch's meters can do.
 *
 * @param capacity how many it has that can drop packets
 * @param bursts whether a meter may be given its burst size
 */
record MeterAbilities(long capacity, Units units, boolean bursts) {
    static final MeterAbilities NONE = new MeterAbilities(0, Units.BOTH, false);

    // OpenFlow 1.3's ofp_meter_flags, and the bit of OFPMBT_DROP.
    private static final int KBPS = 1;
    private static final int PKTPS = 2;
    private static final int BURST = 4;
    private static final int DROP_BAND = 1 << 1;

    static MeterAbilities of(OFMeterFeatures features) {
        boolean kilobits = (features.getCapabilities() & KBPS) != 0;
        boolean packets = (features.getCapabilities() & PKTPS) != 0;
        if ((features.getBandTypes() & DROP_BAND) == 0 || !(kilobits || packets)) {
            return NONE;
        }
        Units only = kilobits ? Units.KILOBITS : Units.PACKETS;
        return new MeterAbilities(
                features.getMaxMeter(),
                kilobits && packets ? Units.BOTH : only,
                (features.getCapabilities() & BURST) != 0);
    }
}
