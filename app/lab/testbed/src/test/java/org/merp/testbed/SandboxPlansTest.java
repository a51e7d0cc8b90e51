package org.merp.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.merp.dataplane.SwitchKind;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.topology.Topology;
import org.merp.onosclient.OnosLogin;
import org.merp.onosclient.OnosRest;
import org.merp.onosclient.OnosUrl;
import org.merp.testbed.sandbox.SandboxPlan;
import org.merp.transport.wire.HeaderCodec;

/** On two racks of one host, whose links run at 1 Mbit/s. */
class SandboxPlansTest {
    @Test
    void eachCableHasItsOwnRate() {
        assertThat(plans(SwitchKind.OPEN_VSWITCH, 4_000_000)
                        .replay(TestbedScheme.MERP)
                        .cables())
                .extracting(SandboxPlan.Cable::a, SandboxPlan.Cable::b, SandboxPlan.Cable::rateBps)
                .containsExactlyInAnyOrder(
                        tuple("e1", "h1", 1_000_000L),
                        tuple("e2", "h2", 1_000_000L),
                        tuple("c1", "e1", 4_000_000L),
                        tuple("c1", "e2", 4_000_000L));
    }

    @Test
    void theControllerOfP4SwitchesIsToldEachPortsRate() {
        SandboxPlans plans = plans(SwitchKind.BMV2, 4_000_000);

        assertThat(plans.replay(TestbedScheme.MERP).controller())
                .contains("--p4runtime=e1 9560 1 1@1M,2@4M", "--p4runtime=c1 9562 3 1@4M,2@4M")
                .noneMatch(argument -> argument.startsWith("--link-rate"));
        assertThat(plans.rateWarning()).isEmpty();
    }

    @Test
    void warnsOnlyWhereTheControllerHasAWrongRate() {
        assertThat(underOnos(SwitchKind.OPEN_VSWITCH, 4_000_000).rateWarning().orElseThrow())
                .contains("every link to run at 1M");
        assertThat(underOnos(SwitchKind.BMV2, 4_500_000).rateWarning().orElseThrow())
                .contains("whole Mbit/s");
        assertThat(underOnos(SwitchKind.BMV2, 4_000_000).rateWarning()).isEmpty();
        assertThat(underOnos(SwitchKind.OPEN_VSWITCH, 1_000_000).rateWarning()).isEmpty();
        assertThat(plans(SwitchKind.OPEN_VSWITCH, 4_000_000).rateWarning()).isEmpty();
    }

    @Test
    void theControllerOfOpenVSwitchIsToldTheUplinkRateIfItDiffers() {
        assertThat(plans(SwitchKind.OPEN_VSWITCH, 4_000_000)
                        .replay(TestbedScheme.MERP)
                        .controller())
                .contains("--link-rate=1M", "--uplink-rate=4M");
        assertThat(plans(SwitchKind.OPEN_VSWITCH, 1_000_000)
                        .replay(TestbedScheme.MERP)
                        .controller())
                .noneMatch(argument -> argument.startsWith("--uplink-rate"));
    }

    @Test
    void theRoundTripCountsEachLinkAtItsOwnRate() {
        // A byte takes 8 µs on each of two links, and 2 µs on each of the others.
        assertThat(plans(SwitchKind.OPEN_VSWITCH, 4_000_000).jobs().fabricRttNanos())
                .isEqualTo(20_000L * (1500 + HeaderCodec.WIRE_BYTES));
    }

    @Test
    void linksAreSharedEquallyUnlessAShareIsGiven() {
        SandboxPlans usual = plans(SwitchKind.OPEN_VSWITCH, 1_000_000);
        SandboxPlans given =
                new SandboxPlans(usual.scenario(), usual.setup().withOtherShare(OtherShare.parse("0.2")), usual.jobs());

        assertThat(usual.replay(TestbedScheme.MERP).shaping().otherShare()).isEqualTo(0.5);
        assertThat(given.replay(TestbedScheme.MERP).shaping().otherShare()).isEqualTo(0.2);
    }

    private static SandboxPlans underOnos(SwitchKind kind, long uplinkRateBps) {
        SandboxPlans embedded = plans(kind, uplinkRateBps);
        OnosRest onos = new OnosRest(OnosUrl.parse("127.0.0.1:1"), new OnosLogin("never", "asked"));
        TestbedSetup setup = new TestbedSetup(Object.class, kind, OptionalLong.empty(), List.of(), Optional.of(onos));
        return new SandboxPlans(embedded.scenario(), setup, embedded.jobs());
    }

    private static SandboxPlans plans(SwitchKind kind, long uplinkRateBps) {
        Scenario asked = Scenario.builder()
                .topology(Topology.parse("tree:2x1"))
                .rateBps(1_000_000)
                .uplinkRateBps(uplinkRateBps)
                .build();
        Scenario scenario = ScenarioFitter.fit(asked, kind);
        TestbedSetup setup = new TestbedSetup(Object.class, kind);
        return new SandboxPlans(scenario, setup, new AgentJobs(scenario, setup));
    }
}
