package org.merp.faults.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.workload.ReadOptions;
import org.merp.experiment.workload.WorkloadFile;

/** Flow files and size distributions, in every format. */
public final class WorkloadFuzzer {
    private WorkloadFuzzer() {}

    public static void fuzzerTestOneInput(byte[] content) throws IOException {
        FileReading.check(content, file -> {
            double meanBytes = WorkloadFile.read(file, ReadOptions.NONE).meanBytes();
            assertThat(meanBytes).isBetween(0.0, (double) InputLimits.FLOW_BYTES);
        });
    }
}
