package org.merp.reproduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.merp.experiment.result.LinkTimeline;

class ExperimentFindingsTest {
    private final ExperimentFindings section = new ExperimentFindings("title", "description");

    @Test
    void eachMerpGetsItsOwnVerdictFromItsMedianSeed() {
        section.claim(
                "claim",
                TargetBound.atMost(2),
                scheme -> scheme.equals(ReproducedExperiment.PAPER) ? measured(0, 3, 3) : measured(1, 2, 9));

        // Student's t for two degrees of freedom is 4.303.
        assertThat(section.verdicts().get(0).rows())
                .containsExactly(List.of(
                        "claim", "at most 2.0", "3.0 (0.0 to 6.3)", "does not hold", "2.0 (0.0 to 14.8)", "holds"));
    }

    @Test
    void oneSeedWithUnfinishedFlowsMissesAnyTarget() {
        section.target(
                "target", TargetBound.atMost(2), measured(1, Double.NaN, 1).over(measured(1, 1, 1)));

        assertThat(section.verdicts().get(0).rows().get(0)).endsWith("unfinished flows", "missed");
    }

    @Test
    void ratiosPairEachSeedWithItself() {
        assertThat(measured(1, 20, 3).over(measured(10, 40, 1)).median()).isEqualTo(0.5);
        assertThat(Measurement.spread(List.of(measured(1, 8, 3), measured(2, 2, 9)))
                        .median())
                .isEqualTo(3);
    }

    @Test
    void theBetterBaselineIsChosenSeedBySeed() {
        Measurement better = Measurement.least(List.of(measured(1, 9, 9), measured(9, 2, 9)));

        assertThat(measured(4, 4, 9).over(better).median()).isEqualTo(2);
    }

    @Test
    void aBoundAroundAFigureHasTwoSides() {
        TargetBound bound = TargetBound.within(2, 100);

        assertThat(bound.text(measured(0))).isEqualTo("within 2% of 100.0");
        assertThat(DoubleStream.of(97, 98, 102, 103, Double.NaN).filter(value -> bound.isMetBy(measured(value))))
                .containsExactly(98.0, 102.0);
    }

    @Test
    void busyShareCountsPartsOfBins() {
        LinkTimeline timeline = new LinkTimeline(
                "s1>h1",
                8_000_000_000L,
                0,
                100,
                List.of(new LinkTimeline.Lane(0, List.of(100L, 20L, 0L))),
                List.of(0L, 30L, 100L));

        assertThat(Preemption.busyShare(timeline, 50, 200)).isCloseTo(100.0 / 150, within(1e-9));
    }

    private static Measurement measured(double... values) {
        return new Measurement(values, value -> String.format(Locale.ROOT, "%.1f", value));
    }
}
