package org.merp.sim.pdq;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.merp.sim.SimRuns.fctNanos;
import static org.merp.sim.paced.PacedLinkTap.due;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.workload.Deadlines;
import org.merp.experiment.workload.Flow;
import org.merp.sim.SimRuns;
import org.merp.sim.paced.LinkFlowState;
import org.merp.sim.paced.PacedLinkTap;

class PdqTest {
    private static final long MS = 1_000_000;

    /** The payload that takes a link 1.2 ms. */
    private static final long UNIT = 100 * SimRuns.SEGMENT;

    /** On a star, for a full packet and its answer. */
    private static final long RTT_NANOS = 64_640;

    @Test
    void flowsEndByDeadlineThenBySizeAndThoseWithoutDeadlinesLast() {
        RunResult run = SimRuns.run(
                SimRuns.on(
                        "star:6",
                        new Flow("none, long", "h2", "h1", 2 * UNIT, 0),
                        new Flow("none, short", "h3", "h1", UNIT, 0),
                        due("late, long", "h4", "h1", 2 * UNIT, 0, 50 * MS),
                        due("late, short", "h5", "h1", UNIT, 0, 50 * MS),
                        due("early", "h6", "h1", 3 * UNIT, 0, 20 * MS)),
                "pdq");

        assertThat(run.flows().stream()
                        .sorted(Comparator.comparingLong(flow -> flow.fctNanos().orElseThrow()))
                        .map(flow -> flow.flow().id()))
                .containsExactly("early", "late, short", "late, long", "none, short", "none, long");
    }

    @Test
    void moreCriticalFlowPreemptsAndThePausedOneOnlyProbes() {
        PacedLinkTap tap = tap(SimRuns.on(
                "star:3", new Flow("long", "h2", "h1", 10 * UNIT, 0), new Flow("short", "h3", "h1", UNIT, 2 * MS)));

        assertThat(fctNanos(tap.result(), "short")).isLessThan(1_200_000 + 3 * RTT_NANOS);
        assertThat(tap.between(2_200_000, 3 * MS).filter(seen -> seen.id().equals("long")))
                .hasSizeBetween(10, 13)
                .noneMatch(PacedLinkTap.Seen::data);
    }

    @Test
    void flowPausedOnOneLinkLeavesItsOtherLinksToLessCriticalFlows() {
        RunResult run = SimRuns.run(
                SimRuns.on(
                        "star:4",
                        new Flow("first", "h2", "h1", 5 * UNIT, 0),
                        new Flow("blocked", "h3", "h1", 6 * UNIT, 0),
                        new Flow("behind it", "h3", "h4", 7 * UNIT, 0)),
                "pdq");

        // When "first" ends, this one has less left than "blocked", so it keeps h3's link.
        assertThat(fctNanos(run, "behind it")).isLessThan((long) (7 * 1.2 * MS * 1.1));
    }

    @Test
    void flowIsNotReleasedIntoALinkThatFilledWhileItWasPaused() {
        PacedLinkTap tap = tap(SimRuns.on(
                "star:4",
                new Flow("holds h1", "h2", "h1", UNIT, 0),
                new Flow("waits", "h3", "h1", 10 * UNIT, 0),
                new Flow("holds h3", "h3", "h4", 3 * UNIT, MS)));

        assertThat(tap.share("waits", MS / 2, 4 * MS)).isLessThan(0.005);
        assertThat(tap.share("waits", 5 * MS, 6 * MS)).isGreaterThan(0.95);
    }

    @Test
    void earlyStartLeavesNoGapBetweenFlows() {
        PacedLinkTap tap = tap(incast(4, UNIT));

        List<PacedLinkTap.Seen> data =
                tap.packets().stream().filter(PacedLinkTap.Seen::data).toList();
        assertThat(IntStream.range(1, data.size())
                        .mapToLong(i -> data.get(i).nanos() - data.get(i - 1).nanos())
                        .max()
                        .orElseThrow())
                .isLessThan(RTT_NANOS / 2);
    }

    @Test
    void flowsOfOnePacketDoNotTakeARoundTripEach() {
        RunResult run = SimRuns.run(incast(30, SimRuns.SEGMENT), "pdq");

        assertThat(run.value(Metric.P999_FCT)).isLessThan(15.0 * RTT_NANOS);
    }

    @Test
    void earlyTerminationStopsAFlowOnceItCannotFinishAndFreesTheLink() {
        PacedLinkTap tap = tap(SimRuns.on(
                "star:5",
                due("hopeless from the start", "h2", "h1", UNIT, 0, MS),
                due("first", "h3", "h1", 5 * UNIT, 0, 7 * MS),
                due("waits too long", "h4", "h1", 5 * UNIT, 0, 8 * MS),
                due("gains", "h5", "h1", 2 * UNIT, 0, 9 * MS)));

        assertThat(tap.result().flows())
                .map(flow -> flow.met().orElseThrow())
                .containsExactly(false, true, false, true);
        assertThat(tap.result().value(Metric.GIVEN_UP)).isEqualTo(2);
        assertThat(tap.result().value(Metric.UNFINISHED)).isZero();
        assertThat(tap.packets()).noneMatch(seen -> seen.id().startsWith("hopeless"));
        assertThat(tap.packets().stream()
                        .filter(seen -> seen.id().startsWith("waits"))
                        .mapToLong(PacedLinkTap.Seen::nanos)
                        .max()
                        .orElseThrow())
                .isBetween(2 * MS, 2 * MS + 2 * RTT_NANOS);
    }

    @Test
    void dampeningLetsOneFlowOfABurstStartEvenIfEachIsMoreCriticalThanTheLast() {
        Flow[] burst = IntStream.range(0, 8)
                .mapToObj(i -> new Flow("f" + i, "h" + (i + 2), "h1", (20 - i) * UNIT / 10, 400L * i))
                .toArray(Flow[]::new);

        // So far apart that each answer is back at the switch before the next SYN gets there.
        PacedLinkTap tap = tap(SimRuns.on("star:9", burst).delayNanos(0).headerBytes(1));

        assertThat(tap.between(0, 50_000)
                        .filter(PacedLinkTap.Seen::data)
                        .map(PacedLinkTap.Seen::id)
                        .distinct())
                .hasSizeLessThanOrEqualTo(3);
    }

    @Test
    void probesDoNotGrowWithTheFlowsThatWait() {
        PacedLinkTap tap = tap(incast(200, UNIT));

        long probes = tap.between(10 * MS, 10 * MS + 100 * RTT_NANOS)
                .filter(seen -> !seen.data())
                .count();
        assertThat(probes / 100).isBetween(2L, 15L);
    }

    @Test
    void rateControllerDrainsTheQueueThatEarlyStartLeaves() {
        PacedLinkTap tap = tap(SimRuns.on(
                        "star:3",
                        new Flow("first", "h2", "h1", 2 * UNIT, 0),
                        new Flow("next", "h3", "h1", 20 * UNIT, 0))
                .delayNanos(50_000));

        assertThat(tap.between(2 * MS, 4 * MS)
                        .mapToInt(PacedLinkTap.Seen::queued)
                        .max()
                        .orElseThrow())
                .isGreaterThan(4);
        assertThat(tap.between(6 * MS, 8 * MS)).allMatch(seen -> seen.queued() <= 1);
        assertThat(tap.share("next", 6 * MS, 8 * MS)).isGreaterThan(0.97);
    }

    @Test
    void linkRemembersTwiceAsManyFlowsAsAreSending() {
        int[] mostPaused = {0};
        PdqDiscipline counting = new PdqDiscipline() {
            @Override
            public int arrange(List<LinkFlowState> flows, long rateBps, long nowNanos) {
                long sending = flows.stream().filter(flow -> flow.rateBps > 0).count();
                mostPaused[0] = Math.max(mostPaused[0], flows.size() - (int) sending);
                return new Pdq().arrange(flows, rateBps, nowNanos);
            }

            @Override
            public boolean needsEveryFlow() {
                return false;
            }
        };

        PacedLinkTap tap = PacedLinkTap.into("h1", incast(50, UNIT), run -> Pdq.protocol(run, counting));

        assertThat(tap.result().value(Metric.UNFINISHED)).isZero();
        assertThat(mostPaused[0]).isBetween(2, 6);
    }

    @Test
    void flowsBeyondALinksMemoryShareWhatIsLeftEqually() {
        // With no memory at all, everything is left.
        PacedLinkTap tap = PacedLinkTap.into("h1", incast(4, 10 * UNIT), run -> Pdq.protocol(run, new Pdq(), 0));

        assertThat(Stream.of("f0", "f1", "f2", "f3").map(id -> tap.share(id, 5 * MS, 25 * MS)))
                .allSatisfy(share -> assertThat(share).isCloseTo(0.25, within(0.04)));
    }

    @Test
    void mixedTrafficUnderSustainedLoadMeetsMoreDeadlinesThanFluidSrptAndLosesNothing() {
        List<RunResult> runs = SimRuns.all(
                        SimRuns.on("tree:3x3")
                                .load(0.8)
                                .count(500)
                                .deadlines(Deadlines.parse("alone:2:10"))
                                .deadlineShare(0.5),
                        "srpt",
                        "pdq",
                        "peq")
                .runs();

        assertThat(runs.subList(1, 3)).allSatisfy(run -> {
            assertThat(run.value(Metric.DEADLINES_MET))
                    .isGreaterThan(runs.get(0).value(Metric.DEADLINES_MET));
            assertThat(run.value(Metric.UNFINISHED)).isZero();
            assertThat(run.counters()).containsEntry("packets_dropped", 0L);
        });
    }

    private static PacedLinkTap tap(ScenarioBuilder scenario) {
        return PacedLinkTap.into("h1", scenario, Pdq::protocol);
    }

    private static ScenarioBuilder incast(int flows, long sizeBytes) {
        return SimRuns.on(
                "star:" + (flows + 1),
                IntStream.range(0, flows)
                        .mapToObj(i -> new Flow("f" + i, "h" + (i + 2), "h1", sizeBytes, 0))
                        .toArray(Flow[]::new));
    }
}
