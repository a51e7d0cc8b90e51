package org.merp.cli.controller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.control.device.SwitchPort;
import org.merp.dataplane.p4.V1Pipeline;
import org.merp.experiment.InputException;
import org.merp.standalone.p4runtime.P4Target;

class P4TargetParserTest {
    @TempDir
    Path folder;

    @Test
    void fileGivesEachPortItsRateAndDefaultsToLoopback() throws IOException {
        List<SwitchPort> ports = List.of(
                new SwitchPort(1, true, 10_000_000),
                new SwitchPort(2, true, 10_000_000),
                new SwitchPort(7, true, 1_000_000_000));

        assertThat(read("# rack 1\r\nversion: 1\r\n\r\n e1\t9559  3  1-2@10M, 7  # the top\r\n"))
                .containsExactly(new P4Target("e1", new InetSocketAddress("127.0.0.1", 9559), 3, ports));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "e1 9560 1 1 | two switches are named e1",
                "e2 9559 1 1 | address and device id of an earlier",
                "e2 9560 1 | is not NAME",
                "10.0.0.1 9560 1 1 | not a switch's name",
                "e2 70000 1 1 | is not [ADDR:]PORT",
                "e2 9560 one 1 | not a device id",
                "e2 9560 1 1-255 | from 0 to 254",
                "e2 9560 1 1-3,2 | port 2 is listed twice",
                "e2 9560 1 1@0 | from 1K to 4T"
            })
    void badLineIsNamed(String line, String cause) {
        assertThatThrownBy(() -> read("version: 1\ne1 9559 1 1\n" + line))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("switches.txt:3", cause);
    }

    @Test
    void fileOfAnotherVersionIsRefused() {
        assertThatThrownBy(() -> read("version: 2\ne1 9559 1 1")).hasMessageContaining("version: 1");
    }

    @Test
    void linkRateSetsEveryPortAndRulesOutTheirOwn() {
        P4TargetParser targets = new P4TargetParser(V1Pipeline.INSTANCE, OptionalLong.of(5000));

        assertThat(targets.add("e1 9559 1 1").ports()).containsExactly(new SwitchPort(1, true, 5000));
        assertThatThrownBy(() -> targets.add("e2 9560 1 1@1G")).hasMessageContaining("--link-rate");
    }

    private List<P4Target> read(String text) throws IOException {
        P4TargetParser targets = new P4TargetParser(V1Pipeline.INSTANCE, OptionalLong.empty());
        targets.read(Files.writeString(folder.resolve("switches.txt"), text));
        return targets.all();
    }
}
