package org.merp.experiment.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.experiment.scenario.Arrivals;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.ScenarioBuilder;

class DeadlinesTest {
    /** The mean of an exponential raised to a floor f is f + mean × exp(−f ÷ mean). */
    @ParameterizedTest
    @CsvSource({
        "5ms, 5000000, 5000000, 5000000",
        "Constant:5ms, 5000000, 5000000, 5000000",
        "uniform:1ms:3ms, 1000000, 2000000, 3000000",
        "exponential:20ms, 1, 20000000, 1000000000",
        "exponential:10ms:10ms, 10000000, 13678794, 1000000000"
    })
    void deadlinesHaveTheirDistributionsRangeAndMean(String text, long least, double mean, long greatest) {
        LongSummaryStatistics drawn = with(text).count(20_000).build().flows(1).stream()
                .mapToLong(flow -> flow.deadlineNanos().orElseThrow())
                .summaryStatistics();

        assertThat(List.of(drawn.getMin(), drawn.getMax())).allMatch(nanos -> nanos >= least && nanos <= greatest);
        assertThat(drawn.getAverage()).isCloseTo(mean, withinPercentage(2));
    }

    @Test
    void multipleOfTheTimeAloneGoesOnlyToFlowsWithNoDeadlineOfTheirOwn() {
        List<Flow> listed = List.of(
                new Flow("100 us alone", "h1", "h9", 2920, 0), new Flow("own", "h1", "h9", 1, 0, OptionalLong.of(7)));

        assertThat(with("alone:2.5").flows(listed).build().flows(1))
                .extracting(Flow::deadlineNanos)
                .containsExactly(OptionalLong.of(250_000), OptionalLong.of(7));
    }

    @Test
    void shareChoosesWhoHasADeadlineAndChangesNothingElse() {
        List<Flow> none = Scenario.builder().build().flows(3);
        List<Flow> half = with("uniform:1ms:9ms").deadlineShare(0.5).build().flows(3);
        List<Flow> all = with("uniform:1ms:9ms").build().flows(3);

        assertThat(half).filteredOn(flow -> flow.deadlineNanos().isPresent()).hasSizeBetween(450, 550);
        for (int i = 0; i < none.size(); i++) {
            assertThat(half.get(i)).isIn(none.get(i), all.get(i));
            assertThat(all.get(i).startNanos()).isEqualTo(none.get(i).startNanos());
            assertThat(all.get(i).sizeBytes()).isEqualTo(none.get(i).sizeBytes());
        }
    }

    @Test
    void flowsThatArriveTogetherKeepTheirSeedsSizes() {
        List<Flow> together =
                Scenario.builder().arrivals(Arrivals.TOGETHER).build().flows(3);

        assertThat(together).allMatch(flow -> flow.startNanos() == 0);
        assertThat(together.stream().map(Flow::sizeBytes))
                .isEqualTo(Scenario.builder().build().flows(3).stream()
                        .map(Flow::sizeBytes)
                        .toList());
    }

    private static ScenarioBuilder with(String deadlines) {
        return Scenario.builder().deadlines(Deadlines.parse(deadlines));
    }
}
