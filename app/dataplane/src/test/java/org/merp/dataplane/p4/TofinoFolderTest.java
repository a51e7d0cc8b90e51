package org.merp.dataplane.p4;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TofinoFolderTest {
    @TempDir
    Path folder;

    @BeforeEach
    void write() throws IOException {
        StandInFolder.write(folder);
    }

    @Test
    void folderThatWasCopiedThroughWindowsGivesItsProgramAndCpuPort() throws IOException {
        for (String name : List.of("manifest.txt", "sources.sha256", "p4info.txt")) {
            Files.writeString(
                    folder.resolve(name),
                    "\uFEFF" + Files.readString(folder.resolve(name)).replace("\n", "\r\n"));
        }

        P4Program program = TofinoFolder.read(folder);

        assertThat(program.config.getP4DeviceConfig().toStringUtf8()).isEqualTo(StandInFolder.BINARY);
        assertThat(IntStream.of(-1, 0, 71, 72, 192, 255, 320, 455, 456).filter(program.pipeline::hasPort))
                .containsExactly(0, 71, 192, 455);
    }

    @ParameterizedTest
    @ValueSource(strings = {"manifest.txt", "sources.sha256", "p4info.txt", TofinoFolder.CONFIG})
    void missingFileIsNamed(String name) throws IOException {
        Files.delete(folder.resolve(name));

        assertThatThrownBy(() -> TofinoFolder.read(folder)).hasMessageContaining(name + " is missing");
    }

    @ParameterizedTest
    @CsvSource({
        "sources.sha256, (?m)^[0-9a-f]{4}, 0000, is of another version",
        "p4info.txt, bitwidth: 9, bitwidth: 16, has other tables",
        "p4info.txt, tables, <, is not a P4Info",
        "manifest.txt, version: 1, version: 2, version: 1",
        "manifest.txt, tofino, tofino2, is not for Tofino 1",
        "manifest.txt, 320, many, lacks a cpu_port",
        "pipeline_config.pb.bin, ary, '', is damaged"
    })
    void changedFileIsNamed(String name, String pattern, String replacement, String reason) throws IOException {
        Files.writeString(
                folder.resolve(name), Files.readString(folder.resolve(name)).replaceFirst(pattern, replacement));

        assertThatThrownBy(() -> TofinoFolder.read(folder))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll(name, reason);
    }
}
