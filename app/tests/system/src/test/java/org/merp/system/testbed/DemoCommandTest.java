package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoCommandTest {
    @Test
    void namesWhatTheTestbedLacksAndSimulatesInstead(@TempDir Path empty) throws Exception {
        try (TestbedProcess demo = new TestbedProcess(empty, "demo --workload uniform:1KB:20KB --out out", empty)) {
            assertThat(demo.awaitExit(0))
                    .containsPattern("the testbed needs .*its Python package")
                    .contains("using the simulator instead", "on the simulator", "merp / newreno");
        }
        assertThat(empty.resolve("out/report.html")).isNotEmptyFile();
    }
}
