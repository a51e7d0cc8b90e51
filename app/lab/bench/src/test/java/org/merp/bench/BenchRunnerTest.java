package org.merp.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.bench.measure.BenchFigure;
import org.merp.bench.measure.BenchSetup;

class BenchRunnerTest {
    @ParameterizedTest
    @CsvSource({"4, true, true", "3.99, true, false", "4, false, true", "4.01, false, false", "NaN, false, false"})
    void figureOnTheWrongSideOfItsTargetFailsTheRun(double value, boolean lower, boolean met) throws Exception {
        BenchFigure figure = BenchFigure.of("speed", value, BenchFigure.TIMES, "detail");
        BenchRunner.Part part = setup -> List.of(lower ? figure.atLeast(4) : figure.atMost(4));
        StringWriter out = new StringWriter();

        boolean passed = BenchRunner.run(
                Map.of("part", part),
                new BenchSetup(List.of(), false, Optional.empty(), Optional.empty(), Optional.empty(), step -> {}),
                new PrintWriter(out));

        assertThat(passed).isEqualTo(met);
        assertThat(out.toString().lines()).last().asString().startsWith(met ? "met" : "MISSED");
    }
}
