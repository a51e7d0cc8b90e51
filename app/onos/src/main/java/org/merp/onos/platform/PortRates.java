package org.merp.onos.platform;

import com.google.common.primitives.Longs;
import java.util.OptionalLong;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.Port;
import org.onosproject.net.config.basics.PortAnnotationConfig;

/** The rates of ports. ONOS counts speeds in whole Mbit/s, and takes a switch's word for them. */
public final class PortRates {
    /** A port's annotation, in bits a second. */
    private static final String ANNOTATION = "merpRate";

    private static final long UNSTATED_BPS = 1_000_000_000;
    private static final long BPS_PER_MBPS = 1_000_000;
    private static final long LEAST_BPS = 1000;
    private static final long MOST_BPS = 4_000_000_000_000L;

    private PortRates() {}

    public static long bps(OnosServices onos, Port port) {
        return configuredBps(onos, port).orElse(port.portSpeed() > 0 ? port.portSpeed() * BPS_PER_MBPS : UNSTATED_BPS);
    }

    /** Empty unless the network configuration gives the port a rate from 1K to 4T. */
    public static OptionalLong configuredBps(OnosServices onos, Port port) {
        PortAnnotationConfig config = onos.configuration.getConfig(
                new ConnectPoint(port.element().id(), port.number()), PortAnnotationConfig.class);
        Long bps = config == null
                ? null
                : Longs.tryParse(String.valueOf(config.annotations().get(ANNOTATION)));
        return bps == null || bps < LEAST_BPS || bps > MOST_BPS ? OptionalLong.empty() : OptionalLong.of(bps);
    }
}
