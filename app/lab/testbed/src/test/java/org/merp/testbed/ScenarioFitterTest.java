package org.merp.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.dataplane.SwitchKind;
import org.merp.experiment.InputException;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.scenario.Setting;
import org.merp.testbed.agent.AgentOutcome;

class ScenarioFitterTest {
    @ParameterizedTest
    @CsvSource({
        "DELAY, 10us, cannot emulate propagation delay",
        "ROUTING, conga, only simulated",
        "HEADER_BYTES, 40, real header",
        "CONTROL_RATE, 200, real speed",
        "SCHEME, pfabric, 'use one of merp, pdq'",
        "SCHEME, mcp, use --switch bmv2",
        "RATE, 100G, from 100K to 10G",
        "UPLINK_RATE, 40G, --uplink-rate: the testbed takes from 100K to 10G",
        "TOPOLOGY, fattree:16, the limit is 128",
        "COUNT, 100001, flows on the testbed"
    })
    void refusesWhatItCannotEmulate(Setting setting, String value, String reason) {
        assertThatThrownBy(() -> fit(setting, value))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void idealTimesHaveNoPropagationDelay() {
        assertThat(fit(Setting.LOAD, "0.5").network().links()).allMatch(link -> link.delayNanos() == 0);
    }

    @Test
    void onlyBmv2HasAFastPathAndItCannotBeTurnedOff() {
        assertThat(ScenarioFitter.fit(Scenario.builder().build(), SwitchKind.BMV2)
                        .fastPath())
                .isTrue();
        assertThat(ScenarioFitter.fit(Scenario.builder().build(), SwitchKind.OPEN_VSWITCH)
                        .fastPath())
                .isFalse();
        assertThatThrownBy(() ->
                        ScenarioFitter.fit(Scenario.builder().fastPath(false).build(), SwitchKind.BMV2))
                .hasMessageContaining("--fast-path");
    }

    @ParameterizedTest
    @CsvSource({
        "BMV2, c1, NAME@TIME",
        "BMV2, c1@-1s, NAME@TIME",
        "BMV2, h1@1s, is no switch",
        "OPEN_VSWITCH, c1@1s, needs --switch bmv2"
    })
    void refusesARestartThatItCannotCause(SwitchKind kind, String restart, String reason) {
        assertThatThrownBy(() -> new TestbedSetup(
                                Object.class,
                                kind,
                                OptionalLong.empty(),
                                List.of(SwitchRestart.parse(restart)),
                                Optional.empty())
                        .checkIn(Scenario.builder().build().network()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void keepsAGivenRate() {
        assertThat(fit(Setting.RATE, "7M").rateBps()).isEqualTo(7_000_000);
    }

    @Test
    void picksALowerRateForALargerNetworkAndForSmallerFlows() {
        long usualBps = fit(Setting.TOPOLOGY, "tree:3x3").rateBps();

        assertThat(fit(Setting.TOPOLOGY, "fattree:4").rateBps()).isLessThan(usualBps);
        assertThat(fit(Setting.WORKLOAD, "uniform:1KB:5KB").rateBps()).isLessThan(usualBps);
    }

    @Test
    void picksALowerRateWhenFastUplinksLetTheHostsSendMore() {
        assertThat(fit(Setting.UPLINK_RATE, "100M").rateBps())
                .isLessThan(fit(Setting.TOPOLOGY, "tree:3x3").rateBps());
    }

    @Test
    void warnsOnlyOfARunThatTheMachineDidNotHold() {
        assertThat(MachineCapacity.warning("tcp", 10_000_000, new AgentOutcome.Strain(500_000, 0.001, 0.01)))
                .isEmpty();
        assertThat(MachineCapacity.warning("tcp", 10_000_000, new AgentOutcome.Strain(500_000, 0.4, 0))
                        .orElseThrow())
                .contains("did not hold 10Mbit/s in the tcp run", "40%");
        assertThat(MachineCapacity.warning("tcp", 10_000_000, new AgentOutcome.Strain(50_000_000, 0, 0.7))
                        .orElseThrow())
                .contains("50 ms late", "took 70% of their cores");
    }

    private static Scenario fit(Setting setting, String value) {
        ScenarioBuilder builder = Scenario.builder();
        setting.apply(builder, value, setting.key(), Path.of(""));
        return ScenarioFitter.fit(builder.build(), SwitchKind.OPEN_VSWITCH);
    }
}
