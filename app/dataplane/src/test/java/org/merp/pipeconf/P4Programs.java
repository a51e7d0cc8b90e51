package org.merp.pipeconf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.protobuf.ByteString;
import com.google.protobuf.TextFormat;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.ForwardingPipelineConfig;

/** The outside programs that tests run. A test is skipped by name if one is not on the PATH. */
final class P4Programs {
    static final Path HOME = Path.of(System.getProperty("merp.home"));
    static final Path MODULE = HOME.resolve("app/dataplane");

    private static final Map<String, ForwardingPipelineConfig> COMPILED = new HashMap<>();

    private P4Programs() {}

    static void require(String program) {
        assumeTrue(
                Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                        .anyMatch(folder -> Files.isExecutable(Path.of(folder, program))),
                program + " is not on the PATH");
    }

    /** Runs a command that must succeed, and returns its standard output. */
    static String run(Object... command) throws IOException, InterruptedException {
        Path errors = Files.createTempFile(Path.of("target"), "stderr", ".txt");
        Process process = new ProcessBuilder(
                        Arrays.stream(command).map(Object::toString).toList())
                .redirectError(errors.toFile())
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        int status = process.waitFor();
        assertThat(status)
                .as("%s: %s%s", command[0], output, Files.readString(errors))
                .isZero();
        Files.delete(errors);
        return output;
    }

    /** A program from src/test/p4. */
    static ForwardingPipelineConfig compile(String name) throws IOException, InterruptedException {
        require("p4c-bm2-ss");
        if (!COMPILED.containsKey(name)) {
            Path json = MODULE.resolve("target/" + name + ".json");
            Path info = MODULE.resolve("target/" + name + ".txtpb");
            run("p4c-bm2-ss", "--p4runtime-files", info, "-o", json, MODULE.resolve("src/test/p4/" + name + ".p4"));
            P4Info.Builder p4Info = P4Info.newBuilder();
            // A newer p4c writes fields that these classes do not know.
            TextFormat.Parser.newBuilder().setAllowUnknownFields(true).build().merge(Files.readString(info), p4Info);
            COMPILED.put(
                    name,
                    ForwardingPipelineConfig.newBuilder()
                            .setP4Info(p4Info)
                            .setP4DeviceConfig(ByteString.copyFrom(Files.readAllBytes(json)))
                            .build());
        }
        return COMPILED.get(name);
    }
}
