package org.merp.experiment.workload;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.merp.experiment.input.CsvSheet;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.input.TextFile;

/** What a file of traffic holds: either flows, or a distribution to draw flows' sizes from. */
public sealed interface WorkloadFile permits Trace, MeasuredSizes {
    /** Tells the format from the content. Refuses options that the format has no use for. */
    static WorkloadFile read(Path path, ReadOptions options) {
        TextFile file = TextFile.read(path, InputLimits.DATA_FILE_BYTES);
        Optional<CsvSheet> sheet = FlowCsvFormat.find(file);
        List<List<String>> start = file.lines()
                .filter(line -> !line.isComment())
                .limit(2)
                .map(TextFile.Line::words)
                .toList();
        boolean sixColumns =
                start.size() == 2 && start.get(1).size() == 6 && HpccFormat.begins(start.get(0), start.get(1));
        if (options.columns().isPresent() && !sixColumns) {
            throw file.refusal("--columns applies only to a flow file with a count and six columns");
        }
        WorkloadFile read;
        if (start.size() == 2 && HtsimFormat.begins(start.get(0))) {
            read = HtsimFormat.read(file, options);
        } else if (start.size() == 2 && CoflowFormat.begins(start.get(0), start.get(1))) {
            read = CoflowFormat.read(file, options);
        } else if (start.size() == 2 && HpccFormat.begins(start.get(0), start.get(1))) {
            read = HpccFormat.read(file, options);
        } else if (sheet.isEmpty()) {
            read = DistributionFormat.read(file, options);
        } else if (options.equals(ReadOptions.NONE)) {
            read = FlowCsvFormat.read(file, sheet.get());
        } else {
            throw file.refusal("a flow CSV names its own units, and takes no size unit, time unit or interpolation");
        }
        if (read instanceof Trace && options.interpolation().isPresent()) {
            throw file.refusal("this is " + read.format() + ", which takes no interpolation");
        }
        if (read instanceof MeasuredSizes && options.timeUnitNanos().isPresent()) {
            throw file.refusal("this is " + read.format() + ", which takes no time unit");
        }
        return read;
    }

    /** The kind of file, as in "an htsim connection matrix". */
    String format();

    /** The mean payload of a flow. */
    double meanBytes();

    /** Each assumption that was made in reading the file, with the flag that changes it. */
    List<String> notes();
}
