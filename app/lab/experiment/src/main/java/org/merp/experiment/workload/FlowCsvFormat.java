package org.merp.experiment.workload;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.merp.experiment.input.CsvSheet;
import org.merp.experiment.input.TextFile;
import org.merp.text.UserText;

/** MERP's own flow file: {@code id,src,dst,size_bytes,start_s[,deadline_s][,after][,coflow]}. */
final class FlowCsvFormat {
    private static final Pattern HOST = Pattern.compile("[hH]\\d+");

    private FlowCsvFormat() {}

    static Optional<CsvSheet> find(TextFile file) {
        return CsvSheet.withHeader(file, FlowColumns.WITH_JOBS)
                .or(() -> CsvSheet.withoutHeader(
                        file,
                        FlowColumns.NAMES,
                        cells -> cells.size() >= 5 && HOST.matcher(cells.get(1)).matches()));
    }

    static Trace read(TextFile file, CsvSheet sheet) {
        sheet.check(FlowColumns.WITH_JOBS, FlowColumns.REQUIRED);
        TraceBuilder trace = new TraceBuilder(file, "a flow CSV", sheet.lineCount());
        List<String> ignored = sheet.headingsBesides(FlowColumns.WITH_JOBS);
        for (String heading : ignored) {
            if (!sheet.has("deadline_s") && UserText.resembles(CsvSheet.key(heading), "deadline")) {
                throw sheet.refusal(
                        "the column " + UserText.quote(heading) + " is unknown; deadlines go in deadline_s");
            }
            for (String column : List.of("after", "coflow")) {
                if (!sheet.has(column) && UserText.resembles(CsvSheet.key(heading), column)) {
                    trace.note("The column " + UserText.quote(heading) + " is not taken for " + column + ".");
                }
            }
        }
        if (!ignored.isEmpty()) {
            trace.note("Columns that are ignored: " + UserText.quote(String.join(", ", ignored)) + ".");
        }
        boolean hasIds = sheet.has("id");
        if (!hasIds) {
            trace.note("There is no id column, so flows are numbered from 1.");
        }
        FlowColumns columns = new FlowColumns(sheet.numerals(List.of("size_bytes", "start_s", "deadline_s")));
        sheet.forEachRow(row -> {
            if (!row.isComment() || HOST.matcher(row.get("dst")).matches()) {
                trace.add(
                        columns.flow(hasIds ? row.get("id") : Integer.toString(trace.size() + 1), row, text -> text),
                        row.line());
            }
        });
        return trace.build();
    }
}
