package org.merp.experiment.result;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.workload.Flow;

class TimelineChoiceTest {
    private final Scenario scenario = Scenario.builder().build();
    private final List<Flow> flows = List.of(
            new Flow("alone", "h4", "h1", 146_000, 0),
            new Flow("a", "h4", "h1", 1_460_000, 50_000_000),
            new Flow("b", "h7", "h2", 1_460_000, 51_000_000),
            new Flow("elsewhere", "h5", "h6", 1_460_000, 90_000_000));
    private final TimelineChoice watch = TimelineChoice.busiest(scenario, flows);

    @Test
    void theWatchCoversTheLongestBusyPeriodOfTheLinkWhereFlowsMeet() {
        assertThat(watch.link()).hasToString("c1>e1");
        assertThat(watch.fromNanos()).isEqualTo(50_000_000);
        assertThat(watch.untilNanos()).isBetween(74_000_000L, 90_000_000L);
    }

    @Test
    void aTimelineOfManyFlowsIsBoundedAndLosesNoBytes() {
        TimelineRecorder recorder = watch.recorder();
        for (int flow = 0; flow < 5000; flow++) {
            recorder.add(flow, watch.fromNanos() + flow * 1000L, 100);
            recorder.add(flow, watch.untilNanos(), 100);
        }
        LinkTimeline timeline = recorder.timeline();
        assertThat(timeline.lanes()).hasSizeLessThan(30);
        assertThat(Stream.concat(
                                timeline.otherBytes().stream(),
                                timeline.lanes().stream().flatMap(lane -> lane.bytes().stream()))
                        .mapToLong(Long::longValue)
                        .sum())
                .isEqualTo(500_000);
    }

    @Test
    void anIntervalIsSpreadOverItsBins() {
        TimelineRecorder recorder = watch.recorder();
        recorder.add(1, watch.fromNanos() - watch.binNanos(), watch.fromNanos() + 2 * watch.binNanos(), 900);
        assertThat(recorder.timeline().lanes().get(0).bytes()).startsWith(300L, 300L, 0L);
    }
}
