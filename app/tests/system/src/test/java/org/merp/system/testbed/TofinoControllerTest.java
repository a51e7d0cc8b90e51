package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.merp.control.packet.ReportFrames;
import org.merp.dataplane.p4.StandInFolder;
import org.merp.dataplane.p4.TofinoFolder;
import org.merp.pipeconf.TofinoNames;
import org.merp.standalone.p4runtime.FakeP4Switch;

/** {@code merp controller} over a fat-tree of mock Tofinos. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TofinoControllerTest {
    private static final String COMMAND = "controller --api 0 --web 0 --tofino-program tofino --p4runtime-file list";

    @TempDir
    static Path folder;

    private static TofinoFabric fabric;

    @BeforeAll
    static void runTheFabric() throws Exception {
        fabric = new TofinoFabric();
        StringBuilder list = new StringBuilder("version: 1\n");
        fabric.switches.forEach((name, chip) ->
                list.append(name + " " + chip.address().getPort() + " 1 0@100G,132@100G,260@100G,444@100G\n"));
        Files.writeString(folder.resolve("list"), list);

        Files.delete(StandInFolder.write(folder.resolve("tofino")).resolve(TofinoFolder.CONFIG));
        try (TestbedProcess merp = new TestbedProcess(folder, COMMAND)) {
            assertThat(merp.awaitExit(2))
                    .contains(TofinoFolder.CONFIG + " is missing")
                    .hasLineCount(1);
        }
        assertThat(fabric.switches.values()).allMatch(chip -> chip.config == null);

        StandInFolder.write(folder.resolve("tofino"));
        try (TestbedProcess merp = new TestbedProcess(folder, COMMAND)) {
            merp.awaitOutput("switches=20 links=32");
            fabric.assertIsRunRightly();
        }
    }

    @AfterAll
    static void close() {
        fabric.close();
    }

    @Test
    void nextControllerKeepsTheProgramAndWritesNoGroupAgain() throws Exception {
        FakeP4Switch core = fabric.switches.get("c1");
        int earlier = core.accepted.size();
        try (TestbedProcess merp = new TestbedProcess(folder, COMMAND + " --table-limit 0")) {
            merp.awaitOutput("switches=20 links=31 hosts=16");
            RealOnos.await(
                    "no flow is reported",
                    () -> core.entities.rows(TofinoNames.TABLE_UNREPORTED_SIZES).size() == 16);
        }

        assertThat(List.copyOf(core.accepted).stream().skip(earlier))
                .noneMatch(update -> update.getEntity().hasActionProfileGroup());
        assertThat(core.entities.ports(ReportFrames.ip(16))).containsExactly(444);
        assertThat(fabric.switches.values())
                .flatMap(chip -> chip.entities.faults)
                .isEmpty();
    }

    @Test
    void piTakesEveryUpdate() throws Exception {
        fabric.assertPiTakesEveryUpdate(folder);
    }
}
