package org.merp.faults.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Runs seeds 1 to 60, or those of the property {@code seeds}, such as {@code 1-1000} or {@code 417}. */
class FaultSchedulesTest {
    @Test
    void everyFlowIsDeliveredIntactOrFailsWithAnErrorAndLeavesNothingBehind() {
        String[] seeds = System.getProperty("seeds", "1-60").split("-", 2);
        long last = Long.parseLong(seeds[seeds.length - 1]);
        List<String> failures = new ArrayList<>();
        Map<String, Long> totals = new TreeMap<>();
        for (long seed = Long.parseLong(seeds[0]); seed <= last; seed++) {
            FaultSchedule schedule = new FaultSchedule(seed);
            try {
                schedule.run().forEach((event, count) -> totals.merge(event, count, Long::sum));
                totals.merge("schedules passed", 1L, Long::sum);
            } catch (AssertionError | RuntimeException failure) {
                failures.add(schedule.toString());
                System.err.println(schedule);
                failure.printStackTrace();
            }
            if (seed % 100 == 0) {
                System.err.printf("seed %d of %d, %d failed%n", seed, last, failures.size());
            }
        }
        totals.forEach((event, count) -> System.out.printf("%,12d  %s%n", count, event));

        assertThat(failures).isEmpty();
        assertThat(totals).containsKey("flows delivered");
    }

    @Test
    void aSeedAlwaysGivesTheSameRun() {
        assertThat(new FaultSchedule(1).run()).isEqualTo(new FaultSchedule(1).run());
    }
}
