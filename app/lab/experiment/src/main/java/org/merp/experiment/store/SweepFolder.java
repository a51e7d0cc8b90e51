package org.merp.experiment.store;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.merp.experiment.InputException;
import org.merp.experiment.chart.Slugs;
import org.merp.experiment.report.SweepReport;
import org.merp.experiment.result.Results;
import org.merp.experiment.result.SweepResults;
import org.merp.text.UserText;

/** The results of a sweep: a {@link ResultFolder} for each point, {@code sweep.json}, and one page for them all. */
public final class SweepFolder {
    static final String FORMAT = "merp-sweep";

    /** The part of {@code sweep.json} that the points' folders cannot give. */
    record Index(List<Point> points) {}

    record Point(String folder) {}

    private SweepFolder() {}

    public static boolean holdsSweep(Path folder) throws IOException {
        return ResultFile.SWEEP.isAt(folder.resolve(ResultFile.SWEEP.fileName));
    }

    public static SweepResults read(Path folder) {
        return new SweepResults(
                pointFolders(folder).stream().map(ResultFolder::read).toList());
    }

    /** Writes the pages and their figures alone, and returns the path of the sweep's page. */
    public static Path writeReports(Path folder, SweepResults sweep) throws IOException {
        List<Path> folders = pointFolders(folder);
        for (int i = 0; i < folders.size(); i++) {
            ResultFolder.writeReport(folders.get(i), sweep.points().get(i));
        }
        return writePage(folder, sweep);
    }

    static Path write(Path folder, SweepResults sweep) throws IOException {
        List<Path> stale = earlierPointFolders(folder);
        ObjectNode root = JsonFile.begin(FORMAT);
        ArrayNode points = root.putArray("points");
        Slugs slugs = new Slugs(FigureFolder.NAME);
        for (Results point : sweep.points()) {
            String name = slugs.of(sweep.label(point));
            ResultFolder.prepare(folder.resolve(name)).write(point);
            stale.remove(folder.resolve(name));
            ObjectNode node = points.addObject()
                    .put("folder", name)
                    .put("workload", point.settings().get("workload"));
            SweepResults.load(point).ifPresentOrElse(load -> node.put("load", load), () -> node.putNull("load"));
            node.set("schemes", SummaryJson.of(point).get("schemes"));
        }
        ObjectNode sustained = root.putObject("sustained_load");
        sweep.byWorkload().forEach((workload, loads) -> {
            ObjectNode schemes = sustained.putObject(workload);
            for (String scheme : loads.get(0).schemes()) {
                SweepResults.sustainedLoad(loads, scheme)
                        .ifPresentOrElse(load -> schemes.put(scheme, load), () -> schemes.putNull(scheme));
            }
        });
        String index = JsonFile.JSON.writerWithDefaultPrettyPrinter().writeValueAsString(root);
        ResultFile.SWEEP.write(folder.resolve(ResultFile.SWEEP.fileName), out -> out.write(index + "\n"));
        ResultFolder.clear(folder);
        remove(stale);
        return writePage(folder, sweep);
    }

    /** Removes an earlier sweep, which would otherwise pass for the results that replace it. */
    static void clear(Path folder) throws IOException {
        remove(earlierPointFolders(folder));
        ResultFile.SWEEP.removeFrom(folder);
    }

    private static void remove(List<Path> pointFolders) throws IOException {
        for (Path point : pointFolders) {
            ResultFolder.clear(point);
            ResultFile.removeIfEmpty(point);
        }
    }

    private static Path writePage(Path folder, SweepResults sweep) throws IOException {
        List<String> links = pointFolders(folder).stream()
                .map(point -> point.getFileName() + "/" + ResultFile.REPORT.fileName)
                .toList();
        return ResultFolder.writePage(folder, SweepReport.page(sweep, links));
    }

    private static List<Path> earlierPointFolders(Path folder) {
        try {
            return new ArrayList<>(pointFolders(folder));
        } catch (InputException noneOrDamaged) {
            return new ArrayList<>();
        }
    }

    private static List<Path> pointFolders(Path folder) {
        Path file = folder.resolve(ResultFile.SWEEP.fileName);
        List<Point> points = JsonFile.read(file, FORMAT, Index.class).points();
        if (points.isEmpty() || !points.stream().map(Point::folder).allMatch(Slugs::isOne)) {
            throw new InputException(UserText.printable(file) + ": the points' folders are missing or damaged");
        }
        return points.stream().map(point -> folder.resolve(point.folder())).toList();
    }
}
