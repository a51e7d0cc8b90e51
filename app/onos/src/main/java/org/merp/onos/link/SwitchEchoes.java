package org.merp.onos.link;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.merp.control.packet.LldpProbes;
import org.merp.control.packet.ParsedFrame;
import org.merp.onos.platform.AppDevices;
import org.merp.onos.platform.OnosServices;
import org.merp.onos.platform.Subscriptions;
import org.merp.pipeconf.Pipeconf;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.store.cluster.messaging.MessageSubject;

/**
 * Has a switch send a packet straight back. Its return shows that the switch has taken all earlier packets from ONOS,
 * and that ONOS has handled all earlier ones from the switch. Safe to share between threads.
 */
public final class SwitchEchoes implements AutoCloseable {
    private static final MessageSubject SUBJECT = Subscriptions.subject("echo");
    private static final long TIMEOUT_SECONDS = 2;

    private final OnosServices onos;
    private final LldpProbes probes;
    private final Subscriptions subscriptions = new Subscriptions();
    private final Map<Integer, CompletableFuture<Boolean>> awaited = new ConcurrentHashMap<>();

    public SwitchEchoes(OnosServices onos, LldpProbes probes) {
        this.onos = onos;
        this.probes = probes;
        subscriptions.receive(onos, SUBJECT, message -> complete(message.getInt()));
    }

    /** An echo is a probe with a random negative number for its port. */
    public static boolean isEcho(ParsedFrame.Probe probe) {
        return probe.port() < 0;
    }

    /** Completes, on any thread, with whether the echo came back in time. */
    public CompletableFuture<Boolean> send(DeviceId device) {
        return send(device, PortNumber.CONTROLLER);
    }

    /** For a P4 switch, which drops it if it lacks that queue. */
    public CompletableFuture<Boolean> sendThroughHighestQueue(DeviceId device) {
        return send(device, PortNumber.portNumber(Pipeconf.CPU_PORT_HIGHEST_QUEUE));
    }

    private CompletableFuture<Boolean> send(DeviceId device, PortNumber port) {
        int number = ThreadLocalRandom.current().nextInt(Integer.MIN_VALUE, 0);
        CompletableFuture<Boolean> echo =
                new CompletableFuture<Boolean>().completeOnTimeout(false, TIMEOUT_SECONDS, TimeUnit.SECONDS);
        awaited.put(number, echo);
        onos.emit(device, port, probes.frame(AppDevices.number(device), number));
        return echo.whenComplete((returned, failure) -> awaited.remove(number));
    }

    /** An echo comes to the switch's master, which need not be the node that waits for it. */
    public void heard(ParsedFrame.Probe echo) {
        if (!complete(echo.port())) {
            onos.messages.broadcast(
                    echo.port(),
                    SUBJECT,
                    number -> ByteBuffer.allocate(Integer.BYTES).putInt(number).array());
        }
    }

    @Override
    public void close() {
        subscriptions.close();
    }

    private boolean complete(int number) {
        CompletableFuture<Boolean> echo = awaited.get(number);
        return echo != null && echo.complete(true);
    }
}
