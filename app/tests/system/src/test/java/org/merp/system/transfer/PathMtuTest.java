package org.merp.system.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The size of {@code merp send}'s packets on the real kernel, from a sender through a router to a receiver. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class PathMtuTest {
    private static final String IPV4 = "10.0.2.2";
    private static final String IPV6 = "[fd00:2::2]";
    private static final int PORT = 7000;
    private static final int SIZE_BYTES = 2_000_000;

    /** A veth device takes packets that exceed its MTU by a VLAN tag. It drops larger ones and sends no ICMP. */
    private static final int VLAN_TAG_BYTES = 4;

    @TempDir
    Path folder;

    @TempDir
    Path elsewhere;

    private final List<AutoCloseable> opened = new ArrayList<>();
    private ScratchNamespace sender;
    private ScratchNamespace router;
    private ScratchNamespace receiver;

    @BeforeEach
    void buildAJumboNetwork() throws Exception {
        sender = keep(new ScratchNamespace());
        router = keep(new ScratchNamespace());
        receiver = keep(new ScratchNamespace());
        router.connect("near", sender, "eth0");
        router.connect("far", receiver, "eth0");
        router.run("echo 1 > /proc/sys/net/ipv4/ip_forward", "echo 1 > /proc/sys/net/ipv6/conf/all/forwarding");
        address(router, "near", 1, 1);
        address(router, "far", 2, 1);
        address(sender, "eth0", 1, 2);
        address(receiver, "eth0", 2, 2);
        sender.run("ip route add default via 10.0.1.1", "ip route add default via fd00:1::1");
        receiver.run("ip route add default via 10.0.2.1", "ip route add default via fd00:2::1");
        byte[] bytes = new byte[SIZE_BYTES];
        new Random(1).nextBytes(bytes);
        Files.write(elsewhere.resolve("file"), bytes);
    }

    @AfterEach
    void close() throws Exception {
        for (int i = opened.size() - 1; i >= 0; i--) {
            opened.get(i).close();
        }
    }

    @ParameterizedTest
    @CsvSource({IPV4 + ", 1450", IPV6 + ", 1450", IPV4 + ", 1500", IPV4 + ", 9000", IPV6 + ", 9000"})
    void packetsFillTheInterfacesMtu(String host, int mtuBytes) throws Exception {
        sender.run("ip link set eth0 mtu " + mtuBytes);
        assertCarriedIn(mtuBytes, transfer(host));
    }

    @ParameterizedTest
    @CsvSource({"1200, 1200", "9000, 1500"})
    void theOptionIsACeiling(int option, int packetBytes) throws Exception {
        sender.run("ip link set eth0 mtu 1500");
        assertCarriedIn(packetBytes, transfer(IPV4, "--packet-bytes", option));
    }

    @ParameterizedTest
    @ValueSource(strings = {IPV4, IPV6})
    void aRouterThatSaysTooBigGetsTheSizeThatItNames(String host) throws Exception {
        router.run("ip link set far mtu 1400");
        List<PacketCapture.Packet> packets = transfer(host);
        assertCarriedIn(1400, packets);
        assertThat(packets).as("no size was probed").noneMatch(packet -> packet.bytes() == 1280);
    }

    @ParameterizedTest
    @ValueSource(strings = {IPV4, IPV6})
    void theFileArrivesBehindALastHopThatSilentlyDropsFramesOver1450Bytes(String host) throws Exception {
        sender.run("ip link set eth0 mtu 1500");
        receiver.run(silentlyDropAbove(1436));
        assertCarriedIn(1436, transfer(host));
    }

    @Test
    void aJumboSenderFallsBackToASilentEthernetHopAfterFewLosses() throws Exception {
        receiver.run(silentlyDropAbove(1500));
        PacketCapture offered = keep(new PacketCapture(router, "near", PORT));
        assertCarriedIn(1500, transfer(IPV4));
        assertThat(offered.flow().stream().filter(packet -> packet.bytes() > 1500))
                .as("a first window, a retry and the probes")
                .hasSizeBetween(1, 40);
    }

    @ParameterizedTest
    @CsvSource({"sender," + IPV4, "sender," + IPV6, "router," + IPV4, "router," + IPV6, "receiver," + IPV4})
    void thePathMayShrinkMidway(String where, String host) throws Exception {
        Callable<String> shrink = () -> switch (where) {
            case "sender" -> sender.run("ip link set eth0 mtu 1400");
            case "router" -> router.run("ip link set far mtu 1400");
            default -> receiver.run(silentlyDropAbove(1400));
        };
        // The flow is held part of the way through, until the path has shrunk.
        router.run("tc qdisc add dev far root tbf rate 100kbit burst 200kb limit 100kb");
        PacketCapture capture = listen();
        MerpProcess send = send(host);
        receiver.run("until [ -n \"$(find " + folder + " -type f -size +0)\" ]; do sleep 0.02; done");
        shrink.call();
        router.run("tc qdisc del dev far root");

        List<PacketCapture.Packet> packets = finish(send, capture);
        assertThat(packets).anyMatch(packet -> packet.bytes() == 9000);
        assertCarriedIn(
                1400, packets.stream().filter(packet -> packet.bytes() != 9000).toList());
    }

    @Test
    void aRouteThatIsTooNarrowIsNamedAsTheCause() throws Exception {
        sender.run("ip link set eth0 mtu 500");
        MerpProcess send = send(IPV4);
        assertThat(send.rest()).endsWith("failed: the path's MTU is 500 bytes, and MERP needs at least 576");
        assertThat(send.exitCode()).isEqualTo(1);
    }

    private void assertCarriedIn(int packetBytes, List<PacketCapture.Packet> packets) throws Exception {
        assertThat(packets).allMatch(packet -> packet.bytes() <= packetBytes && !packet.mayBeFragmented());
        assertThat(packets.stream()
                        .filter(packet -> packet.bytes() == packetBytes)
                        .count())
                .isGreaterThanOrEqualTo(SIZE_BYTES / packetBytes);
        assertThat(sender.fragments() + router.fragments()).isZero();
    }

    /** Returns the packets that reached the receiver. */
    private List<PacketCapture.Packet> transfer(String host, Object... options) throws Exception {
        PacketCapture capture = listen();
        return finish(send(host, options), capture);
    }

    private PacketCapture listen() throws Exception {
        PacketCapture capture = keep(new PacketCapture(receiver, "eth0", PORT));
        MerpProcess receive = keep(receiver.merp("receive", "--port", PORT, "--dir", folder, "--bind", "::"));
        assertThat(receive.port()).isEqualTo(PORT);
        return capture;
    }

    private MerpProcess send(String host, Object... options) throws Exception {
        List<Object> args = new ArrayList<>(List.of("send", host + ":" + PORT, elsewhere.resolve("file")));
        args.addAll(List.of(options));
        return keep(sender.merp(args.toArray()));
    }

    private List<PacketCapture.Packet> finish(MerpProcess send, PacketCapture capture) throws Exception {
        assertThat(send.rest()).contains("sent file to ");
        assertThat(folder.toFile().list()).containsExactly("file");
        assertThat(Files.mismatch(folder.resolve("file"), elsewhere.resolve("file")))
                .isEqualTo(-1);
        return capture.flow();
    }

    private static String silentlyDropAbove(int packetBytes) {
        return "ip link set eth0 mtu " + (packetBytes - VLAN_TAG_BYTES);
    }

    private static void address(ScratchNamespace node, String device, int subnet, int number) throws Exception {
        node.run(
                "ip link set " + device + " mtu 9000",
                "ip address add 10.0." + subnet + "." + number + "/24 dev " + device,
                "ip address add fd00:" + subnet + "::" + number + "/64 dev " + device);
    }

    private <T extends AutoCloseable> T keep(T resource) {
        opened.add(resource);
        return resource;
    }
}
