package org.merp.experiment.store;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.merp.experiment.InputException;
import org.merp.experiment.chart.HtmlPage;
import org.merp.experiment.report.ExperimentReport;
import org.merp.experiment.result.Results;
import org.merp.experiment.result.SweepResults;
import org.merp.text.UserText;

/**
 * The folder that gets an experiment's results: {@code flows.csv} (in {@code seed-N/} if there are several seeds),
 * {@code summary.json}, {@code timeline.json}, {@code report.html} and {@code figures/}. Earlier results there are
 * replaced. No other file is touched.
 */
public final class ResultFolder {
    private final Path folder;

    private ResultFolder(Path folder) {
        this.folder = folder;
    }

    /** Makes the folder and checks that results can go there. Call it before a long run. */
    public static ResultFolder prepare(Path folder) throws IOException {
        for (Path part = folder; part != null; part = part.getParent()) {
            checkIsFolder(part);
        }
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        for (ResultFile kind : ResultFile.values()) {
            kind.checkReplaceable(folder.resolve(kind.fileName));
        }
        checkIsFolder(folder.resolve(FigureFolder.NAME));
        try (DirectoryStream<Path> seedFolders = Files.newDirectoryStream(
                folder, entry -> entry.getFileName().toString().matches("seed-\\d+"))) {
            for (Path seedFolder : seedFolders) {
                checkIsFolder(seedFolder);
                ResultFile.FLOWS.checkReplaceable(seedFolder.resolve(ResultFile.FLOWS.fileName));
            }
        }
        try {
            Files.delete(Files.createTempFile(folder, ".merp", ".part"));
        } catch (IOException refused) {
            throw new IOException(UserText.printable(folder) + ": cannot write in this folder", refused);
        }
        return new ResultFolder(folder);
    }

    /** The results that are stored in a folder. */
    public static Results read(Path folder) {
        if (!Files.isDirectory(folder)) {
            throw new InputException(UserText.printable(folder) + " is not a folder; give the --out of an earlier run");
        }
        return StoredResults.read(folder);
    }

    /** Writes the page and its figures alone, and returns its path. */
    public static Path writeReport(Path folder, Results results) throws IOException {
        return writePage(folder, ExperimentReport.page(results));
    }

    static Path writePage(Path folder, HtmlPage page) throws IOException {
        Path file = folder.resolve(ResultFile.REPORT.fileName);
        ResultFile.REPORT.write(file, out -> out.write(page.html()));
        FigureFolder.write(folder, page.figureFiles());
        return file;
    }

    /** Removes the files of one experiment that MERP wrote in a folder. */
    static void clear(Path folder) throws IOException {
        ResultFolder old = new ResultFolder(folder);
        for (Path file : old.earlierFlowFiles()) {
            old.remove(file);
        }
        for (ResultFile kind : List.of(ResultFile.SUMMARY, ResultFile.TIMELINE, ResultFile.REPORT)) {
            kind.removeFrom(folder);
        }
        FigureFolder.clear(folder);
    }

    /** Writes one experiment's results, or a {@linkplain SweepFolder sweep's}, and returns the path of the page. */
    public Path write(SweepResults sweep) throws IOException {
        return sweep.points().size() == 1 ? write(sweep.points().get(0)) : SweepFolder.write(folder, sweep);
    }

    /** Writes every file, and returns the path of the page. */
    public Path write(Results results) throws IOException {
        Set<Path> stale = earlierFlowFiles();
        for (long seed : results.seeds()) {
            Path file = ResultFile.flowsOf(folder, results.seeds(), seed);
            if (results.seeds().size() > 1) {
                Files.createDirectories(file.getParent());
            }
            ResultFile.FLOWS.write(file, out -> FlowsCsv.write(results.runsWith(seed), out));
            stale.remove(file);
        }
        String summary = JsonFile.JSON.writerWithDefaultPrettyPrinter().writeValueAsString(SummaryJson.of(results));
        ResultFile.SUMMARY.write(folder.resolve(ResultFile.SUMMARY.fileName), out -> out.write(summary + "\n"));
        ResultFile.TIMELINE.write(folder.resolve(ResultFile.TIMELINE.fileName), out -> out.write(timelines(results)));
        for (Path file : stale) {
            remove(file);
        }
        SweepFolder.clear(folder);
        return writeReport(folder, results);
    }

    private static String timelines(Results results) throws IOException {
        long seed = results.seeds().get(0);
        ObjectNode root = JsonFile.begin(StoredResults.TIMELINE_FORMAT).put("seed", seed);
        ObjectNode schemes = root.putObject("schemes");
        results.runsWith(seed)
                .forEach(run -> run.timeline().ifPresent(timeline -> schemes.putPOJO(run.scheme(), timeline)));
        return JsonFile.JSON.writeValueAsString(root) + "\n";
    }

    /** The flow files of the results that are being replaced, which would otherwise pass for part of the new ones. */
    private Set<Path> earlierFlowFiles() {
        try {
            List<Long> seeds = StoredResults.summary(folder).seeds();
            return seeds.stream()
                    .map(seed -> ResultFile.flowsOf(folder, seeds, seed))
                    .collect(Collectors.toCollection(HashSet::new));
        } catch (InputException noneOrDamaged) {
            return new HashSet<>();
        }
    }

    private void remove(Path flowsFile) throws IOException {
        if (!ResultFile.FLOWS.isAt(flowsFile)) {
            return;
        }
        Files.delete(flowsFile);
        Path parent = flowsFile.getParent();
        if (parent != null && !parent.equals(folder)) {
            ResultFile.removeIfEmpty(parent);
        }
    }

    private static void checkIsFolder(Path path) {
        if (Files.exists(path, LinkOption.NOFOLLOW_LINKS) && !Files.isDirectory(path)) {
            throw new InputException(UserText.printable(path) + " is not a folder, so results cannot go in it");
        }
    }
}
