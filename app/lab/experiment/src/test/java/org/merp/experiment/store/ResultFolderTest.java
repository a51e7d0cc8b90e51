package org.merp.experiment.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.experiment.InputException;
import org.merp.experiment.report.ExperimentReport;
import org.merp.experiment.result.FlowResult;
import org.merp.experiment.result.Platform;
import org.merp.experiment.result.Results;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.result.TimelineChoice;
import org.merp.experiment.result.TimelineRecorder;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.workload.Flow;

class ResultFolderTest {
    private static final List<Flow> FLOWS = List.of(
            new Flow("=1+1", "h1", "h2", 1460, 1, OptionalLong.of(100_000)),
            new Flow("<b>,\"", "h1", "h2", 0, 123_456_789_012L, OptionalLong.of(5)));

    @TempDir
    Path folder;

    @Test
    void everyFlowHasARowThatASpreadsheetWillNotRun() throws IOException {
        write(results(Scenario.builder().flows(FLOWS)));
        assertThat(folder.resolve("flows.csv")).hasContent("""
                scheme,id,src,dst,size_bytes,start_s,fct_s,expansion_ratio,deadline_s,met
                merp,'=1+1,h1,h2,1460,0.000000001,0.000088,2.0,0.0001,true
                merp,"<b>,\"\"",h1,h2,0,123.456789012,,,0.000000005,false
                """);
        assertThat(ResultFolder.read(folder).runs().get(0).flows())
                .extracting(FlowResult::flow)
                .isEqualTo(FLOWS);
    }

    @Test
    void theSummarySaysWhatRanOnWhat() throws IOException {
        write(results(Scenario.builder().flows(FLOWS)));
        JsonNode summary =
                new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
        assertThat(summary.at("/version").asInt()).isEqualTo(1);
        assertThat(summary.at("/platform").asText()).isEqualTo("Open vSwitch");
        assertThat(summary.at("/settings/topology").asText()).isEqualTo("tree:3x3");
        assertThat(summary.at("/schemes/merp/mean_fct_s/median").asDouble()).isEqualTo(88e-6);
        assertThat(summary.at("/runs/0/unfinished").asInt()).isEqualTo(1);
    }

    @Test
    void storedResultsGiveTheSamePageAgain() throws IOException {
        String page = Files.readString(write(results(Scenario.builder().seeds(List.of(3L, 4L)))));
        assertThat(folder.resolve("seed-4/flows.csv")).exists();
        assertThat(ExperimentReport.page(ResultFolder.read(folder)).html())
                .isEqualTo(page)
                .contains("Who held the busiest link");
    }

    @Test
    void usersTextStaysTextOnAPageThatFetchesNothing() throws IOException {
        Results results = results(Scenario.builder().flows(FLOWS).name("<script>x</script>"));
        assertThat(Files.readString(write(results)))
                .contains("&lt;script&gt;", "1 of 2 flows unfinished")
                .doesNotContain("<script", "<b>", "http:", "https:", "src=", "NaN");
    }

    @Test
    void thePageDoesNotGrowWithTheFlows() {
        assertThat(ExperimentReport.page(results(Scenario.builder().count(100_000)))
                        .html()
                        .length())
                .isLessThan(100_000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"flows.csv", "summary.json", "report.html", "seed-1"})
    void someoneElsesFileIsRefusedBeforeTheRun(String name) throws IOException {
        Path theirs = Files.writeString(folder.resolve(name), "id,src,dst,size_bytes,start_s");
        assertThatThrownBy(() -> ResultFolder.prepare(folder))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(name);
        assertThat(theirs).hasContent("id,src,dst,size_bytes,start_s");
    }

    @Test
    void newResultsReplaceTheOldOnesAndNothingElse() throws IOException {
        write(results(Scenario.builder().seeds(List.of(1L, 2L))));
        Path notes = Files.writeString(folder.resolve("seed-2/notes.txt"), "mine");
        write(results(Scenario.builder()));
        assertThat(folder.toFile().list())
                .containsExactlyInAnyOrder(
                        "flows.csv", "summary.json", "timeline.json", "report.html", "figures", "seed-2");
        assertThat(notes.getParent().toFile().list()).containsExactly("notes.txt");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "summary.json | \"version\" : 1 | \"version\" : 2 | version 1",
                "summary.json | \"runs\" | \"walks\" | missing or damaged",
                "summary.json | \"runs\" | runs | not valid JSON",
                "flows.csv | merp,7, | other,7, | 999 rows",
                "timeline.json | \"flow_index\": | \"flow_index\":9999 | names a flow"
            })
    void damagedResultsAreRefused(String name, String was, String now, String reason) throws IOException {
        write(results(Scenario.builder()));
        Files.writeString(
                folder.resolve(name), Files.readString(folder.resolve(name)).replace(was, now));
        assertThatThrownBy(() -> ResultFolder.read(folder))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }

    private Path write(Results results) throws IOException {
        return ResultFolder.prepare(folder).write(results);
    }

    /** Each flow takes twice its time alone, but an empty one never ends. */
    private static Results results(ScenarioBuilder builder) {
        Scenario scenario = builder.build();
        List<RunResult> runs = new ArrayList<>();
        for (long seed : scenario.seeds()) {
            List<Flow> flows = scenario.flows(seed);
            long[] fctNanos = flows.stream()
                    .mapToLong(flow ->
                            flow.sizeBytes() == 0 ? RunResult.UNFINISHED : Math.round(2 * scenario.aloneNanos(flow)))
                    .toArray();
            TimelineRecorder recorder = TimelineChoice.busiest(scenario, flows).recorder();
            for (int i = 0; i < flows.size(); i++) {
                Flow flow = flows.get(i);
                recorder.add(i, flow.startNanos(), flow.startNanos() + fctNanos[i], flow.sizeBytes());
            }
            runs.add(RunResult.of(
                    scenario, "merp", seed, flows, fctNanos, Map.of("sent", 9L), Optional.of(recorder.timeline())));
        }
        return Results.of(scenario, Platform.OPEN_VSWITCH, runs);
    }
}
