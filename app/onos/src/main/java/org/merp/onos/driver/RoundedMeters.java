package org.merp.onos.driver;

import org.onosproject.drivers.p4runtime.P4RuntimeMeterProgrammable;
import org.onosproject.net.pi.runtime.PiMeterBand;
import org.onosproject.net.pi.runtime.PiMeterCellConfig;

/** A Tofino rounds a meter's rates and bursts. ONOS would take that for a fault, and reset the meter at each poll. */
public final class RoundedMeters extends P4RuntimeMeterProgrammable {
    private static final double TOLERANCE = 0.02;

    @Override
    protected boolean isSimilar(PiMeterCellConfig written, PiMeterCellConfig read) {
        return written.meterBands().keySet().equals(read.meterBands().keySet())
                && written.meterBands().entrySet().stream()
                        .allMatch(band ->
                                isNear(band.getValue(), read.meterBands().get(band.getKey())));
    }

    private static boolean isNear(PiMeterBand written, PiMeterBand read) {
        return (double) Math.abs(written.rate() - read.rate()) <= TOLERANCE * (double) written.rate();
    }
}
