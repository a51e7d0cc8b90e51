package org.merp.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.topology.Topology;
import org.merp.testbed.onos.Login;
import org.merp.testbed.onos.OnosRest;
import org.merp.testbed.onos.OnosUrl;
import org.merp.testbed.sandbox.Plan;
import org.merp.transport.wire.HeaderCodec;

/** On two racks of one host, whose links run at 1 Mbit/s. */
class PlansTest {
    @Test
    void eachCableHasItsOwnRate() {
        assertThat(plans(SwitchKind.OVS, 4_000_000).replay(Scheme.MERP).cables())
                .extracting(Plan.Cable::a, Plan.Cable::b, Plan.Cable::rateBps)
                .containsExactlyInAnyOrder(
                        tuple("e1", "h1", 1_000_000L),
                        tuple("e2", "h2", 1_000_000L),
                        tuple("c1", "e1", 4_000_000L),
                        tuple("c1", "e2", 4_000_000L));
    }

    @Test
    void theControllerOfP4SwitchesIsToldEachPortsRate() {
        Plans plans = plans(SwitchKind.BMV2, 4_000_000);

        assertThat(plans.replay(Scheme.MERP).controller())
                .contains("--p4runtime=e1 9560 1 1@1M,2@4M", "--p4runtime=c1 9562 3 1@4M,2@4M")
                .noneMatch(argument -> argument.startsWith("--link-rate"));
        assertThat(plans.rateWarning()).isEmpty();
    }

    @Test
    void warnsOnlyWhereTheControllerHasAWrongRate() {
        assertThat(underOnos(SwitchKind.OVS, 4_000_000).rateWarning().orElseThrow())
                .contains("every link to run at 1M");
        assertThat(underOnos(SwitchKind.BMV2, 4_500_000).rateWarning().orElseThrow())
                .contains("whole Mbit/s");
        assertThat(underOnos(SwitchKind.BMV2, 4_000_000).rateWarning()).isEmpty();
        assertThat(underOnos(SwitchKind.OVS, 1_000_000).rateWarning()).isEmpty();
        assertThat(plans(SwitchKind.OVS, 4_000_000).rateWarning()).isEmpty();
    }

    @Test
    void theControllerOfOpenVSwitchIsToldTheUplinkRateIfItDiffers() {
        assertThat(plans(SwitchKind.OVS, 4_000_000).replay(Scheme.MERP).controller())
                .contains("--link-rate=1M", "--uplink-rate=4M");
        assertThat(plans(SwitchKind.OVS, 1_000_000).replay(Scheme.MERP).controller())
                .noneMatch(argument -> argument.startsWith("--uplink-rate"));
    }

    @Test
    void theRoundTripCountsEachLinkAtItsOwnRate() {
        // A byte takes 8 µs on each of two links, and 2 µs on each of the others.
        assertThat(plans(SwitchKind.OVS, 4_000_000).jobs().fabricRttNanos())
                .isEqualTo(20_000L * (1500 + HeaderCodec.WIRE_BYTES));
    }

    @Test
    void linksAreSharedEquallyUnlessAShareIsGiven() {
        Plans usual = plans(SwitchKind.OVS, 1_000_000);
        Plans given = new Plans(usual.scenario(), usual.setup().withOtherShare(OtherShare.parse("0.2")), usual.jobs());

        assertThat(usual.replay(Scheme.MERP).shaping().otherShare()).isEqualTo(0.5);
        assertThat(given.replay(Scheme.MERP).shaping().otherShare()).isEqualTo(0.2);
    }

    private static Plans underOnos(SwitchKind kind, long uplinkRateBps) {
        Plans embedded = plans(kind, uplinkRateBps);
        OnosRest onos = new OnosRest(OnosUrl.parse("127.0.0.1:1"), new Login("never", "asked"));
        Setup setup = new Setup(Object.class, kind, OptionalLong.empty(), List.of(), Optional.of(onos));
        return new Plans(embedded.scenario(), setup, embedded.jobs());
    }

    private static Plans plans(SwitchKind kind, long uplinkRateBps) {
        Scenario asked = Scenario.builder()
                .topology(Topology.parse("tree:2x1"))
                .rateBps(1_000_000)
                .uplinkRateBps(uplinkRateBps)
                .build();
        Scenario scenario = Emulation.fit(asked, kind);
        Setup setup = new Setup(Object.class, kind);
        return new Plans(scenario, setup, new Jobs(scenario, setup));
    }
}
