package org.merp.system.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * {@code merp receive --bind ::} on the real kernel. A sender hears only the address that it sent to, so a transfer
 * succeeds only if the answers leave from there.
 */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class EveryAddressTest {
    @TempDir
    Path folder;

    @TempDir
    Path elsewhere;

    private int transfers;

    @Test
    void addressesThatAreAddedLaterAreServed() throws Exception {
        try (ScratchNamespace server = new ScratchNamespace();
                ScratchNamespace client = new ScratchNamespace()) {
            server.connect("eth0", client, "eth0");
            server.run("ip address add 10.0.0.1/24 dev eth0", "ip address add fd00::1/64 dev eth0");
            client.run("ip address add 10.0.0.2/24 dev eth0", "ip address add fd00::2/64 dev eth0");
            try (MerpProcess receiver = receive(server)) {
                int port = receiver.port();
                // The kernel would choose neither as a source: one is secondary, and the other deprecated.
                server.run("ip address add 10.0.0.9/24 dev eth0", "ip address add fd00::9/64 dev eth0 preferred_lft 0");
                assertDelivered(client, "10.0.0.9:" + port);
                assertDelivered(client, "[fd00::9]:" + port);
                assertDelivered(client, "[fd00::1]:" + port);

                server.run("ip address del fd00::9/64 dev eth0", "ip address add fd00::a/64 dev eth0 preferred_lft 0");
                assertDelivered(client, "[fd00::a]:" + port);
                assertThat(server.run("ss -Huan")).contains("[fd00::a]").doesNotContain("[fd00::9]");
            }
        }
    }

    @Test
    void oneLinkLocalAddressIsServedOnEachInterfaceThatHasIt() throws Exception {
        try (ScratchNamespace server = new ScratchNamespace();
                ScratchNamespace left = new ScratchNamespace();
                ScratchNamespace right = new ScratchNamespace();
                ScratchNamespace late = new ScratchNamespace()) {
            link(server, "left", left);
            link(server, "right", right);
            try (MerpProcess receiver = receive(server)) {
                String address = "[fe80::1%eth0]:" + receiver.port();
                assertDelivered(left, address);
                assertDelivered(right, address);
                link(server, "late", late);
                assertDelivered(late, address);
            }
        }
    }

    /** Every link has the same pair of addresses, so only the interface tells them apart. */
    private static void link(ScratchNamespace server, String device, ScratchNamespace client) throws Exception {
        server.connect(device, client, "eth0");
        server.run("ip address add fe80::1/64 dev " + device + " preferred_lft 0");
        client.run("ip address flush dev eth0", "ip address add fe80::2/64 dev eth0");
    }

    private MerpProcess receive(ScratchNamespace server) throws Exception {
        return server.merp("receive", "--port", 0, "--dir", folder, "--bind", "::");
    }

    private void assertDelivered(ScratchNamespace client, String address) throws Exception {
        String name = "file" + ++transfers;
        Path file = Files.writeString(elsewhere.resolve(name), address.repeat(10_000));
        try (MerpProcess sender = client.merp("send", address, file)) {
            assertThat(sender.rest()).contains("sent " + name);
        }
        assertThat(folder.resolve(name)).hasSameBinaryContentAs(file);
    }
}
