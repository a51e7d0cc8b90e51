package org.merp.core.rate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.core.flow.Rank;

class RateAdjustmentTest {
    private static final long GIGABIT = 1_000_000_000;
    private final RateAdjustment paper = RateAdjustment.DEFAULT;

    @Test
    void ratesFollowEquationsSevenToNine() {
        assertThat(paper.rateBps(Rank.FIRST, 11, GIGABIT)).isEqualTo(999_000_000);
        assertThat(paper.rateBps(Rank.SECOND, 11, GIGABIT)).isEqualTo(10_000_000);
        assertThat(paper.rateBps(Rank.REST, 11, GIGABIT)).isEqualTo(1_000_000);
    }

    @Test
    void postponedFlowNeverExceedsTheta() {
        assertThat(paper.rateBps(Rank.SECOND, 5000, GIGABIT)).isEqualTo(800_000_000);
    }

    @Test
    void secondFlowStartsWhenTheFirstHasUnderARoundTripLeft() {
        assertThat(paper.startsEarly(12_400, GIGABIT, 100_000)).isTrue();
        assertThat(paper.startsEarly(12_500, GIGABIT, 100_000)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"0.999, 998", "0.9, 8", "0.85, 5"})
    void linkLimitIsTheLargestCountWithinTheBoundOnAlpha(double alpha, int flows) {
        assertThat(new RateAdjustment(alpha, 0.8).maxFlowsPerLink()).isEqualTo(flows);
    }

    @ParameterizedTest
    @CsvSource({"1, 0.8, alpha", "0.5, 0.3, alpha", "NaN, 0.8, alpha", "0.9, 0.9, theta", "0.9, 0.44, theta"})
    void settingsOutsideThePapersBoundsAreRefusedByName(double alpha, double theta, String name) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new RateAdjustment(alpha, theta))
                .withMessageStartingWith(name);
    }
}
