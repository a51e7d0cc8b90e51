package org.merp.experiment.store;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.merp.experiment.InputException;
import org.merp.experiment.chart.HtmlPage;
import org.merp.text.UserText;

/** The files of a result folder. Each is known by how it begins, so that nobody else's file is replaced. */
enum ResultFile {
    FLOWS("flows.csv", FlowsCsv.HEADER),
    SUMMARY("summary.json", '"' + SummaryJson.FORMAT + '"'),
    TIMELINE("timeline.json", '"' + StoredResults.TIMELINE_FORMAT + '"'),
    SWEEP("sweep.json", '"' + SweepFolder.FORMAT + '"'),
    REPORT("report.html", HtmlPage.GENERATOR);

    private static final int BYTES_SEARCHED = 256;

    final String fileName;
    private final String mark;

    ResultFile(String fileName, String mark) {
        this.fileName = fileName;
        this.mark = mark;
    }

    /** Writes a file's text. */
    interface Content {
        void writeTo(Writer out) throws IOException;
    }

    /** Where one seed's flows go. */
    static Path flowsOf(Path folder, List<Long> seeds, long seed) {
        return (seeds.size() == 1 ? folder : folder.resolve("seed-" + seed)).resolve(FLOWS.fileName);
    }

    /** Whether MERP wrote a file of this kind at the path. */
    boolean isAt(Path path) throws IOException {
        return hasMark(path, mark);
    }

    static boolean hasMark(Path path, String mark) throws IOException {
        if (!Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(path)) {
            return new String(in.readNBytes(BYTES_SEARCHED), StandardCharsets.UTF_8).contains(mark);
        }
    }

    void checkReplaceable(Path path) throws IOException {
        checkOwn(path, isAt(path));
    }

    static void checkOwn(Path path, boolean own) {
        if (Files.exists(path, LinkOption.NOFOLLOW_LINKS) && !own) {
            throw new InputException(UserText.printable(path)
                    + " is not a result of MERP's and would be overwritten; move it, or choose another folder");
        }
    }

    void write(Path path, Content content) throws IOException {
        checkReplaceable(path);
        replace(path, content);
    }

    /** Removes the folder's file of this kind, if MERP wrote it. */
    void removeFrom(Path folder) throws IOException {
        if (isAt(folder.resolve(fileName))) {
            Files.delete(folder.resolve(fileName));
        }
    }

    static void removeIfEmpty(Path folder) throws IOException {
        if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
            try (Stream<Path> rest = Files.list(folder)) {
                if (rest.findAny().isEmpty()) {
                    Files.delete(folder);
                }
            }
        }
    }

    /** Replaces the file in one step, so that a failure leaves the old one whole. */
    static void replace(Path path, Content content) throws IOException {
        Path partial = path.resolveSibling(
                "." + path.getFileName() + "." + ProcessHandle.current().pid() + ".part");
        try {
            try (Writer out = new BufferedWriter(
                    new OutputStreamWriter(Files.newOutputStream(partial), StandardCharsets.UTF_8))) {
                content.writeTo(out);
            }
            Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException failed) {
            Files.deleteIfExists(partial);
            throw failed instanceof FileSystemException
                    ? failed
                    : new IOException(UserText.printable(path) + ": " + failed.getMessage(), failed);
        }
    }
}
