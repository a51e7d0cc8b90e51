package org.merp.bench.transfer;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SendSpeedTest {
    @Test
    void storedFileThatDiffersIsRefused(@TempDir Path folder) throws IOException {
        Path sent = Files.writeString(folder.resolve("sent"), "abc");
        Path stored = Files.writeString(folder.resolve("stored"), "axc");

        assertThatThrownBy(() -> SendSpeed.checkSame(sent, stored)).hasMessageEndingWith("differs at byte 1");
    }
}
