package org.merp.pipeconf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.hash.Hashing;
import com.google.protobuf.UnknownFieldSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.dataplane.p4.P4Program;
import org.merp.dataplane.p4.TofinoFolder;
import org.merp.dataplane.p4.TofinoPipeline;

class CompiledFormTest {
    private static final Path SOURCE = P4Programs.HOME.resolve("p4src");
    private static final Path COMMITTED = P4Programs.MODULE.resolve("src/main/resources/org/merp/pipeconf");
    private static final String STALE = "the compiled form is stale: see \"Changing the program\" in docs/p4.md";

    @ParameterizedTest
    @CsvSource({"v1model, sources.sha256", "tna, tofino.sha256"})
    void sourceHasNotChangedSinceItWasCompiled(String target, String list) throws IOException {
        List<String> digests = new ArrayList<>();
        for (String folder : List.of("shared", target)) {
            try (var files = Files.newDirectoryStream(SOURCE.resolve(folder), "*.p4")) {
                for (Path file : files) {
                    digests.add(Hashing.sha256().hashBytes(Files.readAllBytes(file)) + "  " + SOURCE.relativize(file));
                }
            }
        }

        assertThat(Files.readAllLines(COMMITTED.resolve(list)))
                .filteredOn(line -> !line.startsWith("#"))
                .as(STALE)
                .containsExactlyInAnyOrderElementsOf(digests);
    }

    @Test
    void compilerStillGivesTheCommittedFiles(@TempDir Path fresh) throws Exception {
        P4Programs.require("p4c-bm2-ss");
        P4Programs.run(SOURCE.resolve("compile"), fresh);
        assumeTrue(compiler(fresh).equals(compiler(COMMITTED)), "another version of p4c made the committed files");

        for (String name : List.of("merp.json", "merp.p4info.txtpb")) {
            assertThat(COMMITTED.resolve(name)).as(STALE).hasSameTextualContentAs(fresh.resolve(name));
        }
    }

    /** The script itself runs every type of packet through the assembly's parsers. */
    @Test
    void tofinoBackEndFitsTheProgramAndLeavesAFolderThatControllersTake(@TempDir Path fresh) throws Exception {
        P4Programs.require("bfas");

        String report = P4Programs.run(SOURCE.resolve("compile"), "--target", "tofino", "--pipes", 4, fresh);

        assertThat(report).containsPattern("stages: (1[0-2]|[1-9]) of 12");
        P4Program program = TofinoFolder.read(fresh);
        assertThat(program.pipeline.fixed(1)).contains(PacketIo.copySession(320, 0));
        UnknownFieldSet config = UnknownFieldSet.parseFrom(program.config.getP4DeviceConfig());
        UnknownFieldSet profile = UnknownFieldSet.parseFrom(
                config.getField(3).getLengthDelimitedList().get(0));
        assertThat(profile.getField(2).getLengthDelimitedList().get(0).toStringUtf8())
                .contains("flow_rates");
        assertThat(profile.getField(4).getLengthDelimitedList().get(0).toByteArray())
                .containsExactly(0, 1, 2, 3);
        // Stratum hands these ids to the chip's driver as they are.
        assertThat(config.getField(2).getLengthDelimitedList().get(0).toStringUtf8())
                .contains(TofinoPipeline.INFO.getActionsList().stream()
                        .map(action -> "" + action.getPreamble().getId())
                        .toList());
    }

    private static String compiler(Path folder) throws IOException {
        return Files.readAllLines(folder.resolve("sources.sha256")).get(0);
    }
}
