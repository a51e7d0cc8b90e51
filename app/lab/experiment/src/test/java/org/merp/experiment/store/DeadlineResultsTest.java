package org.merp.experiment.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.merp.experiment.InputException;
import org.merp.experiment.report.ExperimentReport;
import org.merp.experiment.report.ResultTable;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.Platform;
import org.merp.experiment.result.Results;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.workload.Flow;

class DeadlineResultsTest {
    /** Each would take 44 µs alone. */
    private static final List<Flow> FLOWS =
            List.of(due("met"), due("late"), due("stopped"), due("stuck"), new Flow("other", "h1", "h2", 1460, 0));

    private static final long[] FCT_NANOS = {88_000, 440_000, RunResult.GIVEN_UP, RunResult.UNFINISHED, 132_000};

    @TempDir
    Path folder;

    @Test
    void flowThatWasGivenUpHasItsRowAndIsNotCountedAsUnfinished() throws IOException {
        write();

        assertThat(folder.resolve("flows.csv")).content().contains("\npdq,stopped,h1,h2,1460,0,,,0.000088,false\n");
        JsonNode run = new ObjectMapper()
                .readTree(folder.resolve("summary.json").toFile())
                .at("/runs/0");
        assertThat(List.of("deadlines", "deadlines_met", "late", "given_up", "unfinished"))
                .map(key -> run.get(key).asDouble())
                .containsExactly(4.0, 0.25, 1.0, 1.0, 1.0);
        assertThat(run.get("worst_expansion_ratio").asDouble()).isEqualTo(10);
        assertThat(run.get("no_deadline_worst_expansion_ratio").asDouble()).isEqualTo(3);
    }

    @Test
    void tableAndPageShowBothKindsOfFlowAndSoDoStoredResults() throws IOException {
        String page = Files.readString(write());
        Results stored = ResultFolder.read(folder);

        assertThat(ResultTable.render(stored).replaceAll(" +", " "))
                .contains(
                        "with deadlines deadlines deadlines met late given up\npdq 4 25.0% 1 1\n",
                        "worst ratio\npdq 132 us 3.00 3.00 3.00\n", "left 1 of 5 flows unfinished");
        assertThat(ExperimentReport.page(stored).html())
                .isEqualTo(page)
                .contains("Deadlines met, by deadline", "Flows without deadlines")
                .doesNotContain("NaN");
    }

    @Test
    void resultsWithNoneOfTheDeadlineFieldsStillOpen() throws IOException {
        Files.writeString(folder.resolve("summary.json"), """
                {"format": "merp-summary", "version": 1, "name": "", "description": "", "platform": "simulator",
                 "settings": {}, "notes": [], "seeds": [1],
                 "runs": [{"scheme": "merp", "seed": 1, "flows": 2, "counters": {}}]}""");
        Files.writeString(folder.resolve("flows.csv"), """
                scheme,id,src,dst,size_bytes,start_s,fct_s,expansion_ratio,deadline_s,met
                merp,a,h1,h2,1460,0,0.000088,2.0,0.0001,true
                merp,b,h1,h2,1460,0,,,0.0001,false
                """);

        RunResult run = ResultFolder.read(folder).runs().get(0);

        assertThat(List.of(Metric.DEADLINES_MET, Metric.UNFINISHED, Metric.GIVEN_UP))
                .map(run::value)
                .containsExactly(0.5, 1.0, 0.0);
    }

    @Test
    void summaryThatGivesUpMoreFlowsThanCanBeIsRefused() throws IOException {
        write();
        Path summary = folder.resolve("summary.json");
        Files.writeString(summary, Files.readString(summary).replace("flows_given_up\" : 1", "flows_given_up\" : 3"));

        assertThatThrownBy(() -> ResultFolder.read(folder))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("counts 3 flows given up");
    }

    private Path write() throws IOException {
        Scenario scenario = Scenario.builder().flows(FLOWS).build();
        RunResult run = RunResult.of(scenario, "pdq", 1, FLOWS, FCT_NANOS, Map.of(), Optional.empty());
        return ResultFolder.prepare(folder).write(Results.of(scenario, Platform.SIMULATOR, List.of(run)));
    }

    private static Flow due(String id) {
        return new Flow(id, "h1", "h2", 1460, 0, OptionalLong.of(88_000));
    }
}
