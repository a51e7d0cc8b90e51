package org.merp.experiment.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.merp.experiment.InputException;
import org.merp.experiment.result.FlowResult;
import org.merp.experiment.result.LinkTimeline;
import org.merp.experiment.result.Platform;
import org.merp.experiment.result.Results;
import org.merp.experiment.result.RunResult;
import org.merp.text.UserText;

/** Reads back what {@link ResultFolder} wrote. Statistics are worked out afresh from the flows. */
final class StoredResults {
    static final String TIMELINE_FORMAT = "merp-timeline";

    private StoredResults() {}

    /** The parts of {@code summary.json} that the flows cannot give. */
    record Summary(
            String name,
            String description,
            String platform,
            Map<String, String> settings,
            List<String> notes,
            List<Long> seeds,
            List<Run> runs) {}

    record Run(String scheme, long seed, int flows, Map<String, Long> counters) {}

    /** {@code timeline.json}: one seed's timelines, by scheme. */
    record Timelines(long seed, Map<String, LinkTimeline> schemes) {}

    static Summary summary(Path folder) {
        return JsonFile.read(folder.resolve(ResultFile.SUMMARY.fileName), SummaryJson.FORMAT, Summary.class);
    }

    static Results read(Path folder) {
        Summary summary = summary(folder);
        String where = UserText.printable(folder.resolve(ResultFile.SUMMARY.fileName));
        Platform platform = Arrays.stream(Platform.values())
                .filter(known -> known.title().equals(summary.platform()))
                .findFirst()
                .orElseThrow(
                        () -> new InputException(where + ": unknown platform " + UserText.quote(summary.platform())));
        if (summary.runs().isEmpty()) {
            throw new InputException(where + ": there are no runs");
        }
        Path timelineFile = folder.resolve(ResultFile.TIMELINE.fileName);
        Timelines timelines = Files.exists(timelineFile)
                ? JsonFile.read(timelineFile, TIMELINE_FORMAT, Timelines.class)
                : new Timelines(0, Map.of());
        Map<Path, Map<String, List<FlowResult>>> flowsByFile = new HashMap<>();
        List<RunResult> runs = new ArrayList<>();
        for (Run run : summary.runs()) {
            Path file = ResultFile.flowsOf(folder, summary.seeds(), run.seed());
            List<FlowResult> flows =
                    flowsByFile.computeIfAbsent(file, FlowsCsv::read).getOrDefault(run.scheme(), List.of());
            if (flows.size() != run.flows()) {
                throw new InputException(UserText.printable(file) + ": " + flows.size() + " rows of "
                        + UserText.quote(run.scheme()) + ", but summary.json counts " + run.flows());
            }
            long givenUp = run.counters().getOrDefault(RunResult.GIVEN_UP_COUNTER, 0L);
            long stopped = flows.stream()
                    .filter(flow -> !flow.isFinished() && flow.met().isPresent())
                    .count();
            if (givenUp < 0 || givenUp > stopped) {
                throw new InputException(UserText.printable(file) + ": " + stopped + " rows of "
                        + UserText.quote(run.scheme()) + " have a deadline and no fct_s, but summary.json counts "
                        + givenUp + " flows given up");
            }
            Optional<LinkTimeline> timeline = Optional.ofNullable(
                            timelines.schemes().get(run.scheme()))
                    .filter(found -> run.seed() == timelines.seed());
            if (timeline.stream()
                    .flatMap(found -> found.lanes().stream())
                    .anyMatch(lane -> lane.flowIndex() >= flows.size())) {
                throw new InputException(UserText.printable(timelineFile) + ": it names a flow that flows.csv lacks");
            }
            // A spreadsheet may have sorted the rows, and a timeline knows flows by their order of start.
            List<FlowResult> ordered = flows.stream()
                    .sorted(Comparator.comparingLong(result -> result.flow().startNanos()))
                    .toList();
            runs.add(new RunResult(run.scheme(), run.seed(), ordered, run.counters(), timeline));
        }
        return new Results(summary.name(), summary.description(), platform, summary.settings(), summary.notes(), runs);
    }
}
