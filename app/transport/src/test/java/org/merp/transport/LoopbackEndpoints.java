package org.merp.transport;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.merp.transport.protocol.TransportSettings;
import org.merp.transport.udp.UdpEndpoint;

/** The base of tests that join two endpoints by real sockets. */
@Timeout(120)
abstract class LoopbackEndpoints {
    static final InetSocketAddress ANY_PORT = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

    /** Ethernet's packets, although loopback would carry jumbo frames. */
    static final TransportSettings SETTINGS = TransportSettings.defaults().withPacketBytes(1500);

    static final ReceiveLimits LIMITS = ReceiveLimits.defaults();

    @TempDir
    Path folder;

    @TempDir
    Path elsewhere;

    Endpoint sender;
    Endpoint receiver;

    @BeforeEach
    void openEndpoints() throws IOException {
        sender = Endpoint.open(SETTINGS);
        receiver = Endpoint.open(SETTINGS);
    }

    @AfterEach
    void closeEndpoints() {
        sender.close();
        receiver.close();
    }

    InetSocketAddress listen(ReceiveLimits limits) throws IOException {
        return receiver.listen(ANY_PORT, Inbox.folder(folder), limits);
    }

    /** The names in the receiver's folder, hidden ones too. */
    List<String> files() {
        return List.of(folder.toFile().list());
    }

    /** The test's time-out ends the wait. */
    static void waitUntil(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            LockSupport.parkNanos(1_000_000);
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
        }
    }

    static int streams(Endpoint endpoint) {
        UdpEndpoint udp = (UdpEndpoint) endpoint;
        return udp.thread()
                .submit(udp.sessions()::streams)
                .syncUninterruptibly()
                .getNow();
    }

    static long heldBytes(Endpoint endpoint) {
        UdpEndpoint udp = (UdpEndpoint) endpoint;
        return udp.thread()
                .submit(udp.sessions()::heldBytes)
                .syncUninterruptibly()
                .getNow();
    }
}
