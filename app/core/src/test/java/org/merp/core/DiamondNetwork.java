package org.merp.core;

import java.util.List;
import org.merp.core.network.Network;

/** The paper's Figure 3, with a third rack: leaves s3, s4 and s5, each joined to spines s1 and s2. */
public final class DiamondNetwork {
    /** One byte a nanosecond. */
    public static final long RATE_BPS = 8_000_000_000L;

    private DiamondNetwork() {}

    /** Hosts h1 and h2 are on s3, h3 and h4 on s4, h5 and h6 on s5. */
    public static Network network() {
        Network.Builder builder = Network.builder().addSwitch("s1").addSwitch("s2");
        int host = 1;
        for (String leaf : List.of("s3", "s4", "s5")) {
            builder.addSwitch(leaf).connect(leaf, "s1", RATE_BPS, 0).connect(leaf, "s2", RATE_BPS, 0);
            for (int i = 0; i < 2; i++, host++) {
                builder.addHost("h" + host).connect("h" + host, leaf, RATE_BPS, 0);
            }
        }
        return builder.build();
    }
}
