package org.merp.sim.peq;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.sim.paced.PacedLinkTap.due;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.Results;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.ScenarioFile;
import org.merp.sim.SimRuns;
import org.merp.sim.paced.PacedLinkTap;

class PeqTest {
    private static final long MS = 1_000_000;

    /** The payload that takes a link 1.2 ms. */
    private static final long UNIT = 100 * SimRuns.SEGMENT;

    @Test
    void ofTheThesissFourFlowsPdqMeetsTwoDeadlinesAndPeqAndTheOptimumThree() {
        Path file = Path.of(System.getProperty("merp.home"), "test-scenarios", "deadline-four-flows.yaml");

        Results results = SimRuns.all(ScenarioFile.read(file, Scenario.builder()), "pdq", "peq", "optimal");

        assertThat(met(results, "pdq")).containsExactly("f1", "f2");
        assertThat(met(results, "peq")).containsExactly("f1", "f3", "f4");
        assertThat(met(results, "optimal")).containsExactly("f1", "f3", "f4");
    }

    @Test
    void shortFlowGoesFirstOnlyIfTheLongOneCanAffordToWait() {
        PacedLinkTap relaxed = shortAndLong(20 * MS);
        PacedLinkTap tight = shortAndLong(7 * MS);

        assertThat(relaxed.share("short", MS / 2, 2 * MS)).isGreaterThan(0.95);
        assertThat(tight.share("long", MS / 2, 2 * MS)).isGreaterThan(0.95);
        assertThat(List.of(relaxed, tight)).allMatch(tap -> tap.result().value(Metric.DEADLINES_MET) == 1);
    }

    @Test
    void discardedFlowGetsNoShareOfTheLinkAndIsGivenUp() {
        PacedLinkTap tap = PacedLinkTap.into(
                "h1",
                SimRuns.on(
                        "star:3",
                        due("short", "h2", "h1", 2 * UNIT, 0, 7 * MS),
                        due("long", "h3", "h1", 5 * UNIT, 0, 6_500_000)),
                Peq::protocol);

        assertThat(tap.share("long", MS / 2, 10 * MS)).isZero();
        assertThat(tap.result().flows()).map(flow -> flow.met().orElseThrow()).containsExactly(true, false);
        assertThat(tap.result().value(Metric.GIVEN_UP)).isEqualTo(1);
    }

    private static PacedLinkTap shortAndLong(long longDeadlineNanos) {
        return PacedLinkTap.into(
                "h1",
                SimRuns.on(
                        "star:3",
                        due("short", "h2", "h1", 2 * UNIT, 0, 30 * MS),
                        due("long", "h3", "h1", 5 * UNIT, 0, longDeadlineNanos)),
                Peq::protocol);
    }

    private static List<String> met(Results results, String scheme) {
        return results.runsOf(scheme).get(0).flows().stream()
                .filter(flow -> flow.met().orElseThrow())
                .map(flow -> flow.flow().id())
                .toList();
    }
}
