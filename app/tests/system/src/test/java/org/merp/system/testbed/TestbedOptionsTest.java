package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TestbedOptionsTest {
    @ParameterizedTest
    @CsvSource({"testbed, 0, from 0.01 to 0.99", "demo, 1, from 0.01 to 0.99", "testbed, half, is not a number"})
    void aBadShareIsRefusedInOneLine(String command, String share, String reason, @TempDir Path folder)
            throws Exception {
        try (TestbedProcess merp = new TestbedProcess(folder, command + " --other-share=" + share)) {
            assertThat(merp.awaitExit(2))
                    .startsWith("merp: --other-share: ")
                    .contains(reason)
                    .hasLineCount(1);
        }
    }

    @ParameterizedTest
    @CsvSource({"testbed", "demo"})
    void aPageBeyondLoopbackIsRefusedInOneLine(String command, @TempDir Path folder) throws Exception {
        try (TestbedProcess merp = new TestbedProcess(folder, command + " --web 0.0.0.0:0")) {
            assertThat(merp.awaitExit(2))
                    .startsWith("merp: --web: ")
                    .contains("only served on loopback")
                    .hasLineCount(1);
        }
    }
}
