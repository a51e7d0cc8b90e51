package org.merp.onos;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.dataplane.SwitchKind;
import org.merp.dataplane.p4.StandInFolder;
import org.merp.onos.driver.AppPipeconfs;
import org.merp.onos.driver.ProgramLoader;
import org.merp.onos.lab.InProcessOnos;
import org.merp.onos.lab.P4Rules;
import org.merp.pipeconf.P4Names;
import org.merp.pipeconf.Symbol;
import org.merp.transport.protocol.TransportSettings;
import org.onosproject.cfg.ConfigProperty;
import org.onosproject.net.pi.model.PiPipeconf;
import org.onosproject.net.pi.service.PiPipeconfService;

class AppPropertiesTest {
    private static InProcessOnos lab;

    @BeforeAll
    static void start() {
        lab = new InProcessOnos(SwitchKind.BMV2, 1);
    }

    @AfterAll
    static void stop() {
        lab.close();
    }

    @ParameterizedTest
    @CsvSource({
        "alpha,1.5",
        "alpha,NaN",
        "theta,0.9999",
        "fairness,-1",
        "policy,fifo",
        "tableLimit,-1",
        "routing,conga",
        "controlDelay,5",
        "linkRate,fast",
        "linkRate,9T",
        "rtt,1ns",
        "rtt,",
        "queueMap,other",
        "tofinoProgram,/no/such/folder"
    })
    void aBadValueIsSetBack(String name, String value) {
        String before = lab.first().property(name);
        lab.first().set(Map.of(name, value == null ? "" : value));
        assertThat(lab.first().property(name)).isEqualTo(before);
    }

    @Test
    void goodValuesReachTheSwitchesAlthoughAnotherIsBad() {
        lab.first().set(Map.of("linkRate", "10M", "rtt", "5ms", "policy", "fifo"));
        awaitProfiles(P4Names.SET_PROFILE_FIRST_HOLD_TICKS, 2500);
        assertThat(lab.first().property("policy")).isEqualTo("merp");

        // The new α is below the old Θ.
        lab.first().set(Map.of("alpha", "0.6", "theta", "0.4"));
        awaitProfiles(P4Names.SET_PROFILE_THETA_KBPS, 4000);
    }

    @Test
    void aRoundTripThatSlowLinksCannotHaveGivesWayToAFatTrees() {
        lab.first().set(Map.of("linkRate", "2M", "rtt", "40us"));

        // Half of six packets, of 6 ms each.
        awaitProfiles(P4Names.SET_PROFILE_FIRST_HOLD_TICKS, 18_000);
    }

    @Test
    void theDefaultsAreTheEmbeddedControllers() {
        Set<ConfigProperty> defined = lab.first().onos().properties.getProperties(Merp.class.getName());
        Map<String, String> defaults =
                defined.stream().collect(Collectors.toMap(ConfigProperty::name, ConfigProperty::defaultValue));
        SchedulerSettings expected = SchedulerSettings.defaults();
        assertThat(Stream.of("alpha", "theta", "fairness", "tableLimit")
                        .map(name -> Double.valueOf(defaults.get(name))))
                .containsExactly(expected.rates().alpha(), expected.rates().theta(), expected.fairness(), (double)
                        expected.tableLimit());
        assertThat(defaults)
                .containsEntry("controlDelay", expected.controlDelayNanos() / 1_000_000 + "ms")
                .containsEntry("rtt", TransportSettings.defaults().fabricRttNanos() / 1000 + "us");
    }

    @Test
    void aTofinoPipeconfIsThereWhileItsProgramIsSupplied(@TempDir Path folder) throws IOException {
        PiPipeconfService pipeconfs = lab.first().onos().pipeconfs;
        Path sources = StandInFolder.write(folder).resolve("sources.sha256");
        Files.writeString(sources, "00  tna/main.p4");
        lab.first().set(Map.of("tofinoProgram", folder.toString()));
        assertThat(pipeconfs.getPipeconf(AppPipeconfs.TNA))
                .as("of another version")
                .isEmpty();

        StandInFolder.write(folder);
        lab.first().set(Map.of("tofinoProgram", folder.toString()));
        PiPipeconf registered = pipeconfs.getPipeconf(AppPipeconfs.TNA).orElseThrow();
        assertThat(new ProgramLoader().createDeviceDataBuffer(registered).array())
                .asString()
                .isEqualTo(StandInFolder.BINARY);

        lab.first().set(Map.of("alpha", "0.99"));
        assertThat(pipeconfs.getPipeconf(AppPipeconfs.TNA)).containsSame(registered);

        lab.first().set(Map.of("tofinoProgram", "none"));
        assertThat(pipeconfs.getPipeconf(AppPipeconfs.TNA)).isEmpty();
    }

    private static void awaitProfiles(Symbol param, long value) {
        InProcessOnos.await(
                param.name(),
                () -> P4Rules.params(lab, "l1", P4Names.TABLE_PORT_PROFILES, param)
                        .equals(List.of(value, value, value)));
    }
}
