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
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.merp.experiment.input.CsvCell;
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

    /** These follow if the experiment has jobs, a warm-up or endless flows. */
    private static final String FURTHER = "after,coflow,delivered_bytes,warm_up";

    private static final CSVFormat FORMAT =
            CSVFormat.RFC4180.builder().setRecordSeparator('\n').get();

    private FlowsCsv() {}

    static void write(List<RunResult> runs, Writer out) throws IOException {
        boolean further = runs.stream().flatMap(run -> run.flows().stream()).anyMatch(FlowsCsv::needsFurther);
        out.write(HEADER + (further ? "," + FURTHER : "") + "\n");
        CSVPrinter printer = new CSVPrinter(out, FORMAT);
        for (RunResult run : runs) {
            for (FlowResult result : run.flows()) {
                Flow flow = result.flow();
                List<Object> cells = new ArrayList<>(List.of(
                        CsvCell.asText(run.scheme()),
                        CsvCell.asText(flow.id()),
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
                        result.met().map(String::valueOf).orElse("")));
                if (further) {
                    cells.add(CsvCell.asText(String.join(" ", flow.after())));
                    cells.addAll(List.of(CsvCell.asText(flow.coflow()), result.deliveredBytes(), result.warmUp()));
                }
                printer.printRecord(cells);
            }
        }
    }

    private static boolean needsFurther(FlowResult result) {
        Flow flow = result.flow();
        return result.warmUp()
                || flow.isEndless()
                || !flow.after().isEmpty()
                || !flow.coflow().isEmpty();
    }

    /** Each scheme's flows, in the order of the file. */
    static Map<String, List<FlowResult>> read(Path path) {
        TextFile file = TextFile.read(path, InputLimits.RESULT_FILE_BYTES);
        List<String> names = List.of(HEADER.split(",", -1));
        CsvSheet sheet =
                CsvSheet.withHeader(file, names).orElseThrow(() -> file.refusal(1, "the header should be " + HEADER));
        sheet.check(List.of((HEADER + "," + FURTHER).split(",", -1)), names);
        NumberReader numerals =
                sheet.numerals(List.of("size_bytes", "start_s", "fct_s", "expansion_ratio", "deadline_s"));
        FlowColumns columns = new FlowColumns(numerals);
        Map<String, List<FlowResult>> flows = new HashMap<>();
        sheet.forEachRow(row -> {
            Flow flow = columns.flow(CsvCell.unmarked(row.get("id")), row, CsvCell::unmarked);
            OptionalLong fctNanos = columns.optionalNanos(row, "fct_s");
            FlowResult result = fctNanos.isEmpty()
                    ? FlowResult.unfinished(flow)
                    : new FlowResult(
                            flow,
                            fctNanos,
                            OptionalDouble.of(
                                    numerals.read(row.get("expansion_ratio")).doubleValue()),
                            0,
                            false);
            String delivered = row.get("delivered_bytes");
            flows.computeIfAbsent(CsvCell.unmarked(row.get("scheme")), scheme -> new ArrayList<>())
                    .add(result.with(
                            delivered.isEmpty() ? 0 : numerals.read(delivered).longValue(),
                            Boolean.parseBoolean(row.get("warm_up"))));
        });
        return flows;
    }

    private static String seconds(OptionalLong nanos) {
        return nanos.isPresent() ? QuantityText.seconds(nanos.getAsLong()) : "";
    }
}
