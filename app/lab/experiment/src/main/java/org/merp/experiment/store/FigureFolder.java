package org.merp.experiment.store;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.merp.experiment.chart.HtmlPage;

/** The folder {@code figures}, which has each of a page's charts as an SVG beside a CSV of its points. */
public final class FigureFolder {
    static final String NAME = "figures";

    private FigureFolder() {}

    /** Replaces the figures that MERP wrote there before. A CSV is known as its own by the SVG beside it. */
    public static void write(Path parent, List<HtmlPage.Figure> figures) throws IOException {
        Path folder = parent.resolve(NAME);
        for (HtmlPage.Figure figure : figures) {
            boolean own = isOwn(folder.resolve(figure.name() + ".svg"));
            ResultFile.checkOwn(folder.resolve(figure.name() + ".svg"), own);
            ResultFile.checkOwn(folder.resolve(figure.name() + ".csv"), own);
        }
        clear(parent);
        for (HtmlPage.Figure figure : figures) {
            if (!Files.isDirectory(folder)) {
                Files.createDirectory(folder);
            }
            ResultFile.replace(folder.resolve(figure.name() + ".svg"), out -> out.write(figure.svg()));
            ResultFile.replace(folder.resolve(figure.name() + ".csv"), out -> out.write(figure.csv()));
        }
    }

    static void clear(Path parent) throws IOException {
        Path folder = parent.resolve(NAME);
        if (!Files.isDirectory(folder)) {
            return;
        }
        try (DirectoryStream<Path> drawings = Files.newDirectoryStream(folder, "*.svg")) {
            for (Path svg : drawings) {
                if (isOwn(svg)) {
                    Files.deleteIfExists(
                            svg.resolveSibling(svg.getFileName().toString().replaceFirst("svg$", "csv")));
                    Files.delete(svg);
                }
            }
        }
        ResultFile.removeIfEmpty(folder);
    }

    private static boolean isOwn(Path svg) throws IOException {
        return ResultFile.hasMark(svg, HtmlPage.Figure.MARK);
    }
}
