package org.merp.experiment.store;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.merp.experiment.input.CsvSheet;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.input.NumberReader;
import org.merp.experiment.input.TextFile;
import org.merp.experiment.result.FlowResult;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.workload.Flow;
import org.merp.experiment.workload.FlowColumns;
import org.merp.text.QuantityText;

/** The {@code flows.csv} of results: one row for each scheme and flow. */
final class FlowsCsv {
    static final String HEADER = "scheme,id,src,dst,size_bytes,start_s,fct_s,expansion_ratio,deadline_s,met";

    private static final CSVFormat FORMAT =
            CSVFormat.RFC4180.builder().setRecordSeparator('\n').get();

    /** What a spreadsheet would run as a formula, and the apostrophe that marks it as text. */
    private static final Pattern NEEDS_MARK = Pattern.compile("(?s)\\s*[=+@'-].*|[\t\r].*");

    private FlowsCsv() {}

    static void write(List<RunResult> runs, Writer out) throws IOException {
        out.write(HEADER + "\n");
        CSVPrinter printer = new CSVPrinter(out, FORMAT);
        for (RunResult run : runs) {
            for (FlowResult result : run.flows()) {
                Flow flow = result.flow();
                printer.printRecord(
                        asText(run.scheme()),
                        asText(flow.id()),
                        flow.src(),
                        flow.dst(),
                        flow.sizeBytes(),
                        QuantityText.seconds(flow.startNanos()),
                        seconds(result.fctNanos()),
                        result.isFinished()
                                ? BigDecimal.valueOf(result.expansionRatio().getAsDouble())
                                        .toPlainString()
                                : "",
                        seconds(flow.deadlineNanos()),
                        result.met().map(String::valueOf).orElse(""));
            }
        }
    }

    /** Each scheme's flows, in the order of the file. */
    static Map<String, List<FlowResult>> read(Path path) {
        TextFile file = TextFile.read(path, InputLimits.RESULT_FILE_BYTES);
        List<String> names = List.of(HEADER.split(",", -1));
        CsvSheet sheet =
                CsvSheet.withHeader(file, names).orElseThrow(() -> file.refusal(1, "the header should be " + HEADER));
        sheet.check(names, names);
        NumberReader numerals =
                sheet.numerals(List.of("size_bytes", "start_s", "fct_s", "expansion_ratio", "deadline_s"));
        FlowColumns columns = new FlowColumns(numerals);
        Map<String, List<FlowResult>> flows = new HashMap<>();
        sheet.forEachRow(row -> {
            Flow flow = columns.flow(unmarked(row.get("id")), row);
            OptionalLong fctNanos = columns.optionalNanos(row, "fct_s");
            FlowResult result = fctNanos.isEmpty()
                    ? FlowResult.unfinished(flow)
                    : new FlowResult(
                            flow,
                            fctNanos,
                            OptionalDouble.of(
                                    numerals.read(row.get("expansion_ratio")).doubleValue()));
            flows.computeIfAbsent(unmarked(row.get("scheme")), scheme -> new ArrayList<>())
                    .add(result);
        });
        return flows;
    }

    private static String unmarked(String text) {
        return text.startsWith("'") ? text.substring(1) : text;
    }

    private static String asText(String text) {
        return NEEDS_MARK.matcher(text).matches() ? "'" + text : text;
    }

    private static String seconds(OptionalLong nanos) {
        return nanos.isPresent() ? QuantityText.seconds(nanos.getAsLong()) : "";
    }
}
