package org.merp.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.dataplane.SwitchKind;
import org.merp.testbed.MachineRequirements;

/** Unpacks the archive under a path with spaces, links to its command from the PATH, and runs that from elsewhere. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ArchiveTest {
    private static final String VERSION = System.getProperty("merp.version");
    private static final Path MODULES = Path.of(System.getProperty("merp.home"), "app");

    @TempDir
    static Path root;

    @TempDir
    Path work;

    @BeforeAll
    static void unpack() throws Exception {
        Files.copy(MODULES.resolve("dist/target/merp-" + VERSION + ".tar.gz"), root.resolve("merp.tar.gz"));
        shell(root, 0, "mkdir 'my tools' links && tar -xzf merp.tar.gz -C 'my tools'");
        Files.createSymbolicLink(root.resolve("links/merp"), Path.of("../my tools/merp-" + VERSION + "/bin/merp"));
    }

    @Test
    void itKnowsItsVersion() throws Exception {
        assertThat(shell(work, 0, "merp --version")).isEqualTo("merp " + VERSION + "\n");
    }

    @Test
    void itSimulates() throws Exception {
        shell(work, 0, "merp sim --count 20 --scheme merp --out 'my results'");
        assertThat(Files.readAllLines(work.resolve("my results/flows.csv"))).hasSize(21);
        assertThat(work.resolve("my results/report.html")).isNotEmptyFile();
    }

    @Test
    void itHasThePapersScenarios() throws Exception {
        shell(work, 0, "merp reproduce --only incast --scale 0.05 --seed 1 --out paper");
        assertThat(work.resolve("paper/reproduction.md")).content().containsIgnoringCase("incast");
    }

    @Test
    void itRunsTheTestbed() throws Exception {
        List<String> missing = MachineRequirements.missing(SwitchKind.OPEN_VSWITCH);
        assumeTrue(missing.isEmpty(), () -> "needs " + String.join("; ", missing));
        Files.writeString(work.resolve("flows.csv"), "id,src,dst,size_bytes,start_s\nonly,h1,h2,50000,0\n");
        shell(work, 0, "merp testbed --switch ovs --topology star:2 --scheme merp --flows flows.csv --out out");
        assertThat(work.resolve("out/flows.csv")).content().containsPattern("merp,only,h1,h2,50000,[0-9.]+,[0-9.]+");
    }

    @Test
    void itHasTheClassesForMn() throws Exception {
        List<String> missing = MachineRequirements.missing(SwitchKind.OPEN_VSWITCH);
        assumeTrue(missing.isEmpty(), () -> "needs " + String.join("; ", missing));
        // Not mn itself, which cleans up the whole machine after an error.
        String script = """
                custom=$(dirname "$(readlink -f "$(command -v merp)")")/../mininet/merp_custom.py
                /usr/bin/python3 -B -c 'import runpy, sys
                names = runpy.run_path(sys.argv[1])
                print(*names["switches"], *names["links"])' "$custom"
                """;
        assertThat(shell(work, 0, script)).isEqualTo("merp-ovs merp-bmv2 merp\n");
    }

    @Test
    void itFindsItsOnosAppAndGoesOnToAskOnos() throws Exception {
        HttpServer onos = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        onos.createContext("/", request -> {
            request.sendResponseHeaders(401, -1);
            request.close();
        });
        onos.start();
        try {
            // The command checks the .oar before it connects, and a bad one is exit status 2.
            String url = "http://127.0.0.1:" + onos.getAddress().getPort();
            assertThat(shell(work, 1, "merp onos install --url " + url)).contains("refused the login");
        } finally {
            onos.stop(0);
        }
    }

    @Test
    void bashCompletesCommandsAndOptions() throws Exception {
        String script = """
                source <(merp completion)
                compopt() { :; } # Works only at a prompt.
                function=$(complete -p merp | sed 's/.*-F //; s/ .*//')
                tab() { COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE="$*"; $function; echo "${COMPREPLY[*]}"; }
                tab merp repr
                tab merp sim --topo
                """;
        assertThat(shell(work, 0, script)).isEqualTo("reproduce\n--topology\n");
    }

    @Test
    void itSaysThatItHasNoTests() throws Exception {
        assertThat(shell(work, 2, "merp test")).hasLineCount(1).contains("source");
    }

    @ParameterizedTest
    @CsvSource({"core,org/merp/core/scheduler/Scheduler", "transport,org/merp/transport/Endpoint"})
    void librariesComeWithSourcesAndJavadoc(String module, String type) throws IOException {
        Path stem = MODULES.resolve(module + "/target/merp-" + module + "-" + VERSION);
        try (ZipFile sources = new ZipFile(stem + "-sources.jar");
                ZipFile javadoc = new ZipFile(stem + "-javadoc.jar")) {
            assertThat(sources.getEntry(type + ".java")).isNotNull();
            assertThat(javadoc.getEntry(type + ".html")).isNotNull();
        }
    }

    /** Runs a script, checks its exit status, and returns all its output. */
    private static String shell(Path folder, int status, String script) throws IOException, InterruptedException {
        ProcessBuilder bash = new ProcessBuilder("bash", "-c", script);
        bash.environment().put("PATH", root.resolve("links") + ":" + System.getenv("PATH"));
        bash.environment().remove("JAVA_TOOL_OPTIONS");
        Process process =
                bash.directory(folder.toFile()).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as("%s", output).isEqualTo(status);
        return output;
    }
}
