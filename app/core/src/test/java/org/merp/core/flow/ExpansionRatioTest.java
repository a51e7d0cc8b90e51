package org.merp.core.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.merp.core.network.Link;
import org.merp.core.network.Path;

class ExpansionRatioTest {
    @Property(seed = "1", tries = 300)
    void timeAloneEqualsAPacketByPacketWalk(
            @ForAll @IntRange(max = 30_000) int sizeBytes,
            @ForAll @Size(min = 1, max = 6) List<@IntRange(min = 1, max = 40) Integer> gigabits) {
        List<Link> links = new ArrayList<>();
        gigabits.forEach(rate -> links.add(new Link("a", 1, "b", 1, rate * 1_000_000_000L, 700)));

        double[] free = new double[links.size()];
        double arrives;
        long wireBytes = 0;
        int left = sizeBytes;
        do {
            int bytes = Math.min(1460, left) + 40;
            wireBytes += bytes;
            arrives = 0;
            for (int i = 0; i < free.length; i++) {
                free[i] = Math.max(free[i], arrives) + bytes * 8.0 / gigabits.get(i);
                arrives = free[i] + 700;
            }
            left -= 1460;
        } while (left > 0);

        assertThat(ExpansionRatio.aloneNanos(new Path(links), sizeBytes, 1500, 40))
                .isCloseTo(arrives, within(1e-6));
        assertThat(ExpansionRatio.wireBytes(sizeBytes, 1500, 40)).isEqualTo(wireBytes);
    }
}
