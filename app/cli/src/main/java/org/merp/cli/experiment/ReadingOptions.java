package org.merp.cli.experiment;

import org.merp.experiment.workload.ReadOptions;
import picocli.CommandLine.Option;

/** The flags that say what a workload or trace file cannot say itself. */
final class ReadingOptions {
    @Option(
            names = "--size-unit",
            paramLabel = "SIZE",
            description = "What a size of 1 means in the file, such as 1B, 1460B or 1MB (default: by its format).")
    String sizeUnit;

    @Option(
            names = "--time-unit",
            paramLabel = "TIME",
            description = "What a start time of 1 means in a trace, such as 1us (default: by its format).")
    String timeUnit;

    @Option(
            names = "--interpolation",
            paramLabel = "linear|step",
            description = "How to draw sizes between a distribution's points (default: by its format).")
    String interpolation;

    @Option(
            names = "--columns",
            paramLabel = "hpcc|rdma",
            description = "Whose layout a trace of six columns has (default: by its values).")
    String columns;

    ReadOptions options() {
        ReadOptions options = ReadOptions.NONE;
        options = sizeUnit == null ? options : options.withSizeUnit(sizeUnit);
        options = timeUnit == null ? options : options.withTimeUnit(timeUnit);
        options = columns == null ? options : options.withColumns(columns);
        return interpolation == null ? options : options.withInterpolation(interpolation);
    }
}
