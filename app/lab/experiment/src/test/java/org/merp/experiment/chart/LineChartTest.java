package org.merp.experiment.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.experiment.result.SeedEstimate;
import org.merp.experiment.result.SortedSample;

class LineChartTest {
    @Test
    void aLogAxisPutsEachDecadeAnEqualStepApart() {
        Axis.Scale scale = Axis.log("").fit(DoubleStream.of(0, 2, 900), 0, 300);
        assertThat(scale.ticks()).containsExactly(1.0, 10.0, 100.0, 1000.0);
        assertThat(scale.pixel(10)).isCloseTo(100, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"1,1", "0,0", "0.2,0.8", "1,1.0001", "0.5,1.9", "3,70", "1e-5,1", "1,1e15"})
    void anyRangeGetsAFewTicksThatEncloseIt(double min, double max) {
        for (Axis axis : List.of(Axis.linear(""), Axis.log(""))) {
            Axis.Scale scale = axis.fit(DoubleStream.of(min, max), 0, 100);
            assertThat(scale.ticks()).hasSizeBetween(2, 10).isSorted();
            assertThat(scale.high()).isGreaterThanOrEqualTo(max).isGreaterThan(scale.low());
            assertThat(scale.pixel(min)).isBetween(0.0, 100.0);
        }
    }

    @Test
    void curvesReachTheExtremesOfTheirSample() {
        SortedSample sample = new SortedSample(IntStream.rangeClosed(1, 10_000).asDoubleStream());
        assertThat(Series.cdf("", sample).points())
                .startsWith(new Series.Point(1, 0))
                .contains(new Series.Point(5000, 0.5))
                .endsWith(new Series.Point(10_000, 1));
        assertThat(Series.tail("", sample).points())
                .startsWith(new Series.Point(1, 1))
                .endsWith(new Series.Point(10_000, 0.0001));
    }

    @Test
    void onlyPointsWithAnIntervalGetABar() {
        Series series = Series.line(
                "a",
                List.of(
                        Series.Point.of(1, SeedEstimate.of(2, 4)),
                        Series.Point.of(2, SeedEstimate.of(3)),
                        Series.Point.of(3, SeedEstimate.of())));
        LineChart chart = new LineChart("", "", Axis.linear("x"), Axis.log("y"), List.of(series));
        assertThat(new HtmlPage("", "").figures(List.of(chart)).html())
                .containsOnlyOnce("class=\"bar\"")
                .doesNotContain("NaN");
    }
}
