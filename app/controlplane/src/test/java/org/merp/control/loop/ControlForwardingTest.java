package org.merp.control.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.merp.control.packet.FrameCodec;
import org.merp.control.packet.ReportFrames;
import org.merp.core.flow.FlowKey;
import org.merp.dataplane.entry.HostEntry;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;

class ControlForwardingTest {
    private static final FlowKey ACROSS = ReportFrames.key(1, 3, 50_000);

    @Test
    void findsTheCablingAndSpreadsOverAllShortestPaths() {
        ControlPlaneRig bench = ControlPlaneRig.discovered(false);

        assertThat(bench.census()).isEqualTo(new TopologyCounts(5, 6, 6));
        assertThat(bench.controller.network().links())
                .isEqualTo(bench.cabling.links())
                .allMatch(link -> link.rateBps() == ControlPlaneRig.RATE_BPS);
        assertThat(bench.walks(ACROSS)).containsExactly("l1>s1>l2>10.0.0.3", "l1>s2>l2>10.0.0.3");
        bench.assertAllHostsConnected();
    }

    @Test
    void quietNetworkCausesNoWrites() {
        ControlPlaneRig bench = ControlPlaneRig.discovered(false);

        bench.run(60_000);

        assertThat(bench.writes).isEmpty();
    }

    @Test
    void hostIsAnnouncedOnlyOnceEverySwitchHasConfirmedItsRoute() {
        ControlPlaneRig bench = new ControlPlaneRig(false);
        bench.connectAll();
        CompletableFuture<Void> slow = new CompletableFuture<>();
        bench.connections.get("s2").confirmation = slow;

        bench.send(1, ControlPlaneRig.arp(1, 1), false);
        bench.run(100);
        assertThat(bench.census().hosts()).isZero();

        slow.complete(null);
        bench.run(0);
        assertThat(bench.census().hosts()).isOne();
    }

    @Test
    void arpForAnUnknownHostReachesEveryOtherHostOnce() {
        ControlPlaneRig bench = ControlPlaneRig.discovered(false);

        bench.send(1, ControlPlaneRig.arp(1, 99), false);
        bench.run(100);

        assertThat(IntStream.rangeClosed(1, ControlPlaneRig.HOSTS)
                        .map(host -> bench.inbox(host).size()))
                .containsExactly(0, 1, 1, 1, 1, 1);
    }

    @Test
    void packetForAKnownHostIsDeliveredOnlyIfTheSwitchDidNot() {
        ControlPlaneRig bench = ControlPlaneRig.discovered(false);

        bench.send(1, ControlPlaneRig.arp(1, 3), true);
        bench.send(1, ControlPlaneRig.arp(1, 4), false);
        bench.run(0);

        assertThat(IntStream.rangeClosed(1, ControlPlaneRig.HOSTS)
                        .map(host -> bench.inbox(host).size()))
                .containsExactly(0, 0, 0, 1, 0, 0);
    }

    @Test
    void packetFromAnotherSwitchIsNeitherLearntNorFlooded() {
        ControlPlaneRig bench = ControlPlaneRig.discovered(false);

        bench.controller.received(bench.connections.get("s1"), 1, ControlPlaneRig.arp(1, 99), false);
        bench.run(0);

        assertThat(bench.writes).isEmpty();
        assertThat(bench.inbox(3)).isEmpty();
    }

    @Test
    void hostThatMovesIsFollowed() {
        ControlPlaneRig bench = ControlPlaneRig.discovered(false);

        bench.send(5, ControlPlaneRig.arp(3, 3), true);
        bench.run(0);

        assertThat(bench.walks(ACROSS)).containsExactly("l1>s1>l3>10.0.0.5", "l1>s2>l3>10.0.0.5");
        assertThat(bench.table("l2").values()).doesNotContain(new HostEntry(ReportFrames.ip(3), 3, 3));
    }

    @Test
    void onePortCannotClaimEndlessAddresses() {
        ControlPlaneRig bench = ControlPlaneRig.discovered(false);

        IntStream.range(1000, 2000).forEach(host -> bench.send(1, ControlPlaneRig.arp(host, host), true));
        bench.run(0);

        assertThat(bench.census().hosts()).isEqualTo(ControlPlaneRig.HOSTS - 1 + HostTracker.MAX_ON_PORT);
    }

    @Test
    void packetForAnUnknownAddressBehindAFullGatewayGoesOnlyToTheGateway() {
        ControlPlaneRig bench = ControlPlaneRig.discovered(false);
        IntStream.range(1000, 1400).forEach(remote -> bench.send(5, datagram(remote, 5, 1, 1), true));
        bench.run(0);

        bench.send(1, datagram(1, 1, 1399, 5), false);
        bench.run(0);

        assertThat(IntStream.rangeClosed(1, ControlPlaneRig.HOSTS)
                        .map(host -> bench.inbox(host).size()))
                .containsExactly(0, 0, 0, 0, 1, 0);
    }

    @Test
    void fullGatewayGivesUpItsOldestRemoteAddressSlowlyButAtOnceToANewMachine() {
        ControlPlaneRig bench = ControlPlaneRig.discovered(false);
        IntStream.range(1000, 1400).forEach(remote -> bench.send(5, datagram(remote, 5, 1, 1), true));
        bench.send(5, ControlPlaneRig.arp(77, 77), true);
        bench.run(1100);
        bench.send(5, datagram(2000, 5, 1, 1), true);
        bench.send(5, datagram(2001, 5, 1, 1), true);
        bench.run(0);

        assertThat(bench.controller.hosts())
                .hasSize(ControlPlaneRig.HOSTS - 1 + HostTracker.MAX_ON_PORT)
                .extracting(host -> host.ip() & 0xffff)
                .contains(5, 77, 1003, 2000)
                .doesNotContain(1000, 1001, 1002, 1399, 2001);
    }

    @Test
    void switchThatIsLongGoneIsForgottenWithItsHostsAndMayReturn() {
        ControlPlaneRig bench = ControlPlaneRig.discovered(true);
        bench.report(ACROSS, PacketType.SYN, 1_000_000_000_000L);
        bench.run(10);
        bench.disconnect("l2");
        bench.run(590_000);
        assertThat(bench.controller.network().switches()).contains("l2");

        bench.run(11_000);
        assertThat(bench.controller.network().switches()).doesNotContain("l2");
        assertThat(bench.census()).isEqualTo(new TopologyCounts(4, 4, 4));

        bench.connect("l2");
        bench.run(1000);
        assertThat(bench.census()).isEqualTo(new TopologyCounts(5, 6, 6));
        bench.assertAllHostsConnected();
    }

    /** Plain UDP, by the numbers of its addresses. */
    private static byte[] datagram(int source, int sourceMac, int destination, int destinationMac) {
        Header data = new Header();
        data.type = PacketType.DATA;
        return FrameCodec.build(sourceMac, destinationMac, ReportFrames.key(source, destination, 1), data, new byte[0]);
    }

    @Test
    void linkThatGoesDownIsRoutedRoundAtOnceAndUsedAgainWhenItReturns() {
        ControlPlaneRig bench = ControlPlaneRig.discovered(false);

        bench.setCable("s1", "l2", false, true);
        bench.run(0);
        assertThat(bench.walks(ACROSS)).containsExactly("l1>s2>l2>10.0.0.3");
        bench.assertAllHostsConnected();

        bench.setCable("s1", "l2", true, true);
        bench.run(0);
        assertThat(bench.walks(ACROSS)).hasSize(2);
    }

    @Test
    void silentLinkTimesOutSoonerWhereThereIsNoPortStatus() {
        ControlPlaneRig withStatus = ControlPlaneRig.discovered(false);
        ControlPlaneRig without = ControlPlaneRig.discovered(true);
        for (ControlPlaneRig bench : List.of(withStatus, without)) {
            bench.setCable("s1", "l2", false, false);
            bench.run(1500);
        }
        assertThat(without.census().links()).isEqualTo(5);
        assertThat(withStatus.census().links()).isEqualTo(6);

        withStatus.run(3600);
        withStatus.assertAllHostsConnected();
    }

    @Test
    void pauseOfTheControllerFailsNoLink() {
        ControlPlaneRig bench = ControlPlaneRig.discovered(false);

        bench.nowNanos += 60_000_000_000L;
        bench.run(2000);

        assertThat(bench.writes).isEmpty();
    }

    @Test
    void switchWithNoUsableNameGoesByItsId() {
        ControlPlaneRig bench = ControlPlaneRig.discovered(false);

        bench.controller.connected(new FakeSwitch(0xab, "l1"), List.of(), List.of());
        bench.controller.connected(new FakeSwitch(0xac, "10.0.0.1"), List.of(), List.of());
        bench.run(0);

        assertThat(bench.controller.network().switches()).contains("l1", "00000000000000ab", "00000000000000ac");
    }
}
