package org.merp.pipeconf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompiledFormTest {
    private static final Path SOURCE = P4Programs.HOME.resolve("p4src");
    private static final Path COMMITTED = P4Programs.MODULE.resolve("src/main/resources/org/merp/pipeconf");
    private static final String STALE = "the compiled form is stale: run p4src/compile";

    @Test
    void sourceHasNotChangedSinceItWasCompiled() throws IOException {
        List<String> digests = new ArrayList<>();
        for (String folder : List.of("shared", "v1model")) {
            try (var files = Files.newDirectoryStream(SOURCE.resolve(folder), "*.p4")) {
                for (Path file : files) {
                    digests.add(Hashing.sha256().hashBytes(Files.readAllBytes(file)) + "  " + SOURCE.relativize(file));
                }
            }
        }

        assertThat(Files.readAllLines(COMMITTED.resolve("sources.sha256")))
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

    @Test
    void tofinoProgramPassesTheTypeChecker() throws Exception {
        P4Programs.require("p4test");
        String include = System.getenv("TNA_INCLUDE");
        assumeTrue(include != null, "TNA_INCLUDE does not name the folder that holds tna.p4");

        P4Programs.run("p4test", "-D__TARGET_TOFINO__=1", "-I", include, SOURCE.resolve("tna/main.p4"));
    }

    private static String compiler(Path folder) throws IOException {
        return Files.readAllLines(folder.resolve("sources.sha256")).get(0);
    }
}
