package org.merp.core;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.merp.core.network.Network;

/** Networks of odd shapes, with parallel cables and hosts that have several. */
public final class RandomNetworks {
    private RandomNetworks() {}

    /** Rows of switches from {@code h0} to {@code h1}. Each node is joined to some of the row before. */
    public static Network layered(Random random) {
        Network.Builder builder = Network.builder().addHost("h0").addHost("h1");
        List<String> before = List.of("h0");
        for (int rows = 1 + random.nextInt(4); rows >= 0; rows--) {
            List<String> row = new ArrayList<>();
            for (int width = rows == 0 ? 1 : 1 + random.nextInt(3); width > 0; width--) {
                String name = rows == 0 ? "h1" : "s" + rows + "x" + width;
                if (rows > 0) {
                    builder.addSwitch(name);
                }
                for (int cables = 1 + random.nextInt(3); cables > 0; cables--) {
                    builder.connect(before.get(random.nextInt(before.size())), name, DiamondNetwork.RATE_BPS, 0);
                }
                row.add(name);
            }
            before = row;
        }
        return builder.build();
    }

    /** Four hosts and four switches, joined anyhow. */
    public static Network tangled(Random random) {
        Network.Builder builder = Network.builder();
        List<String> names = List.of("h0", "h1", "h2", "h3", "s0", "s1", "s2", "s3");
        names.subList(0, 4).forEach(builder::addHost);
        names.subList(4, 8).forEach(builder::addSwitch);
        for (int cables = 5 + random.nextInt(8); cables > 0; cables--) {
            int from = random.nextInt(8);
            builder.connect(names.get(from), names.get((from + 1 + random.nextInt(7)) % 8), DiamondNetwork.RATE_BPS, 0);
        }
        return builder.build();
    }
}
