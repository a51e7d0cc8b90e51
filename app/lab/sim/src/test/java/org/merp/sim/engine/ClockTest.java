package org.merp.sim.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class ClockTest {
    @Property(seed = "1", tries = 100)
    void eventsFireInTheOrderOfAStableSort(@ForAll @Size(max = 600) List<@LongRange(max = 50) Long> times) {
        Clock clock = new Clock();
        List<Integer> fired = new ArrayList<>();
        IntStream.range(0, times.size()).forEach(i -> clock.at(times.get(i), () -> fired.add(i)));

        clock.runUntil(Long.MAX_VALUE);

        assertThat(fired)
                .isEqualTo(IntStream.range(0, times.size())
                        .boxed()
                        .sorted(Comparator.comparing(times::get))
                        .toList());
    }

    /** Each event that fires schedules two more, at delays on both sides of the wheel's span that often coincide. */
    @Property(seed = "1", tries = 30)
    void eventsScheduledFromNearAndFarFireByTimeAndThenInTheOrderOfScheduling(@ForAll long seed) {
        record Firing(long nanos, int scheduled) {}
        Clock clock = new Clock();
        Random random = new Random(seed);
        List<Firing> planned = new ArrayList<>();
        List<Firing> fired = new ArrayList<>();
        Event spawn = new Event() {
            @Override
            public void fire() {
                for (int i = 0; i < 2 && planned.size() < 3000; i++) {
                    long delayNanos =
                            Math.max(0, random.nextInt(9) * EventWheel.SPAN_NANOS / 4 + random.nextInt(-1, 2));
                    int number = planned.size();
                    planned.add(new Firing(clock.nowNanos() + delayNanos, number));
                    clock.after(delayNanos, () -> {
                        fired.add(new Firing(clock.nowNanos(), number));
                        fire();
                    });
                }
            }
        };

        spawn.fire();
        clock.runUntil(Long.MAX_VALUE);

        assertThat(fired)
                .isEqualTo(planned.stream()
                        .sorted(Comparator.comparing(Firing::nanos))
                        .toList());
    }

    @Test
    void timerFiresOnceAtTheLastTimeThatItWasSetTo() {
        Clock clock = new Clock();
        List<Long> fired = new ArrayList<>();
        Timer timer = new Timer(clock, () -> fired.add(clock.nowNanos()));

        timer.setAt(50);
        timer.setAt(10);
        timer.setAt(30);
        clock.runUntil(100);
        timer.setAt(200);
        timer.cancel();
        clock.runUntil(300);

        assertThat(fired).containsExactly(30L);
    }
}
