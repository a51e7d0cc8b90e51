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
import org.merp.experiment.InputException;
import org.merp.experiment.chart.HtmlPage;
import org.merp.text.UserText;

/** The files of a result folder. Each is known by how it begins, so that nobody else's file is replaced. */
enum ResultFile {
    FLOWS("flows.csv", FlowsCsv.HEADER),
    SUMMARY("summary.json", '"' + SummaryJson.FORMAT + '"'),
    TIMELINE("timeline.json", '"' + StoredResults.TIMELINE_FORMAT + '"'),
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
        if (!Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(path)) {
            return new String(in.readNBytes(BYTES_SEARCHED), StandardCharsets.UTF_8).contains(mark);
        }
    }

    void checkReplaceable(Path path) throws IOException {
        if (Files.exists(path, LinkOption.NOFOLLOW_LINKS) && !isAt(path)) {
            throw new InputException(UserText.printable(path)
                    + " is not a result of MERP's and would be overwritten; move it, or choose another folder");
        }
    }

    /** Replaces the file in one step, so that a failure leaves the old one whole. */
    void write(Path path, Content content) throws IOException {
        checkReplaceable(path);
        Path partial = path.resolveSibling(
                "." + fileName + "." + ProcessHandle.current().pid() + ".part");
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
