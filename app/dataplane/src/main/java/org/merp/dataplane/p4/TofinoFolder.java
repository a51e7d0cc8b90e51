package org.merp.dataplane.p4;

import com.google.common.hash.Hashing;
import com.google.common.io.Resources;
import com.google.common.primitives.Ints;
import com.google.protobuf.TextFormat;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.merp.pipeconf.Pipeconf;
import p4.config.v1.P4InfoOuterClass.P4Info;

/** Reads the folder that {@code p4src/compile --target tofino} leaves. docs/tofino.md has its format. */
public final class TofinoFolder {
    /** Stratum's {@code BfPipelineConfig}. */
    public static final String CONFIG = "pipeline_config.pb.bin";

    private static final String P4_INFO = "p4info.txt";
    private static final String SOURCES = "sources.sha256";
    private static final String MANIFEST = "manifest.txt";
    private static final long MOST_TEXT_BYTES = 1 << 20;
    private static final long MOST_CONFIG_BYTES = 128 << 20;
    private static final String CURE = "; run p4src/compile --target tofino again, from this version of MERP";

    private final Path folder;

    private TofinoFolder(Path folder) {
        this.folder = folder;
    }

    /** Throws an {@link IllegalArgumentException} that names the file, unless all is of this version's program. */
    public static P4Program read(Path folder) {
        if (!Files.isDirectory(folder)) {
            throw new IllegalArgumentException(folder + " is not a folder");
        }
        return new TofinoFolder(folder).program();
    }

    private P4Program program() {
        Map<String, String> manifest = new HashMap<>();
        lines(text(MANIFEST))
                .map(line -> line.split(": ", 2))
                .filter(pair -> pair.length == 2)
                .forEach(pair -> manifest.put(pair[0], pair[1]));
        require("1".equals(manifest.get("version")), MANIFEST, "lacks the line 'version: 1'");
        require(
                "tofino".equals(manifest.get("target")),
                MANIFEST,
                "is not for Tofino 1, the only chip that MERP drives");
        Integer cpuPort = Ints.tryParse(manifest.getOrDefault("cpu_port", ""));
        require(cpuPort != null && cpuPort > 0 && cpuPort < Pipeconf.NO_PORT, MANIFEST, "lacks a cpu_port");
        require(digests(text(SOURCES)).equals(digests(ownSources())), SOURCES, "is of another version of the program");
        require(hasOurIds(), P4_INFO, "has other tables or ids than MERP's program");
        byte[] config = bytes(CONFIG, MOST_CONFIG_BYTES);
        require(
                Hashing.sha256().hashBytes(config).toString().equals(manifest.get("config_sha256")),
                CONFIG,
                "is damaged, or from another compilation than " + MANIFEST);
        return new P4Program(new TofinoPipeline(cpuPort), Pipeconf.config(TofinoPipeline.INFO, config));
    }

    /** Compilers differ in what else they write, so only what an entry depends on is compared. */
    private boolean hasOurIds() {
        P4Info.Builder info = P4Info.newBuilder();
        try {
            TextFormat.merge(text(P4_INFO), info);
        } catch (TextFormat.ParseException unreadable) {
            throw new IllegalArgumentException(
                    folder.resolve(P4_INFO) + ":" + unreadable.getLine() + " is not a P4Info" + CURE, unreadable);
        }
        return ids(info.build()).equals(ids(TofinoPipeline.INFO));
    }

    private static Set<List<Object>> ids(P4Info info) {
        Set<List<Object>> ids = new HashSet<>();
        info.getTablesList()
                .forEach(table -> ids.add(List.of(table.getPreamble().getId(), table.getMatchFieldsList())));
        info.getActionsList()
                .forEach(action -> ids.add(List.of(action.getPreamble().getId(), action.getParamsList())));
        info.getActionProfilesList()
                .forEach(profile -> ids.add(List.of(profile.getPreamble().getId())));
        info.getMetersList()
                .forEach(meter -> ids.add(List.of(meter.getPreamble().getId())));
        info.getCountersList()
                .forEach(counter -> ids.add(List.of(counter.getPreamble().getId())));
        return ids;
    }

    private static String ownSources() {
        try {
            return Resources.toString(Pipeconf.tofinoSources(), StandardCharsets.UTF_8);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static Set<String> digests(String text) {
        return lines(text).collect(Collectors.toSet());
    }

    private static Stream<String> lines(String text) {
        return text.lines().map(String::strip).filter(line -> !line.isEmpty() && !line.startsWith("#"));
    }

    private String text(String name) {
        return new String(bytes(name, MOST_TEXT_BYTES), StandardCharsets.UTF_8).replace("\uFEFF", "");
    }

    private byte[] bytes(String name, long mostBytes) {
        Path file = folder.resolve(name);
        try {
            require(Files.isRegularFile(file) && Files.size(file) > 0, name, "is missing or empty");
            require(Files.size(file) <= mostBytes, name, "is larger than " + (mostBytes >> 20) + " MiB");
            return Files.readAllBytes(file);
        } catch (IOException failure) {
            throw new IllegalArgumentException(file + " cannot be read", failure);
        }
    }

    private void require(boolean condition, String name, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(folder.resolve(name) + " " + otherwise + CURE);
        }
    }
}
