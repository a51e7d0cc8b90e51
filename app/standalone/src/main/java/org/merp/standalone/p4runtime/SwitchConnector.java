package org.merp.standalone.p4runtime;

import io.grpc.ChannelCredentials;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.concurrent.ThreadLocalRandom;
import org.merp.control.device.SwitchEvents;
import org.merp.control.device.SwitchPort;
import org.merp.dataplane.p4.FastPathSetup;
import org.merp.pipeconf.PacketIo;
import org.merp.pipeconf.Reason;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import p4.v1.P4RuntimeOuterClass.PacketIn;

/** One switch's thread: connects, serves the connection until it is lost, and tries again, until it is interrupted. */
final class SwitchConnector implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(SwitchConnector.class);
    private static final long FIRST_PAUSE_MILLIS = 50;
    private static final long LONGEST_PAUSE_MILLIS = 2000;
    private static final long CHECK_NANOS = 1_000_000_000;

    private final P4Target target;
    private final ChannelCredentials credentials;
    private final FastPathSetup setup;
    private final SwitchEvents events;
    private final ElectionIds election = new ElectionIds();
    private long pauseMillis = FIRST_PAUSE_MILLIS;
    private String lastProblem = "";

    SwitchConnector(P4Target target, ChannelCredentials credentials, FastPathSetup setup, SwitchEvents events) {
        this.target = target;
        this.credentials = credentials;
        this.setup = setup;
        this.events = events;
    }

    @Override
    public void run() {
        try {
            while (true) {
                try (P4RuntimeChannel connection = new P4RuntimeChannel(target, credentials)) {
                    serve(connection);
                } catch (StatusRuntimeException lost) {
                    complain(lost);
                }
                // At random, so that switches that were lost together do not all come back at once.
                Thread.sleep(ThreadLocalRandom.current().nextLong(pauseMillis / 2, pauseMillis));
                pauseMillis = Math.min(LONGEST_PAUSE_MILLIS, 2 * pauseMillis);
            }
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }

    private void serve(P4RuntimeChannel connection) throws InterruptedException {
        connection.becomePrimary(election);
        if (!connection.hasPipeline()) {
            LOG.info("switch {} lacks MERP's pipeline; installing it", target.name());
            connection.installPipeline();
        }
        TableMirror tables = new TableMirror(connection);
        P4Switch device = new P4Switch(target, setup, connection, tables.held());
        connection.stream.whenLost(device.outbox::close);
        events.connected(device, target.ports(), device.installed);
        try {
            connection.stream.listen(packet -> receive(device, packet));
            write(connection, tables, device);
        } finally {
            events.disconnected(device);
        }
    }

    /** Ends only by an exception. Asking for the cookie finds a switch that has hung, or been given another program. */
    private void write(P4RuntimeChannel connection, TableMirror tables, P4Switch device) throws InterruptedException {
        long checkNanos = System.nanoTime() + CHECK_NANOS;
        while (true) {
            PendingChanges.Batch batch = device.outbox.take(checkNanos);
            try {
                connection.stream.check();
                tables.change(batch.changes(), reason -> events.refused(device, reason));
            } finally {
                batch.confirm();
            }
            if (System.nanoTime() - checkNanos >= 0) {
                if (!connection.hasPipeline()) {
                    throw Status.ABORTED
                            .withDescription("its pipeline was replaced")
                            .asRuntimeException();
                }
                tables.retry();
                checkNanos = System.nanoTime() + CHECK_NANOS;
                pauseMillis = FIRST_PAUSE_MILLIS;
                lastProblem = "";
            }
        }
    }

    private void receive(P4Switch device, PacketIn packet) {
        int number = PacketIo.ingressPort(packet);
        PacketIo.reason(packet).ifPresent(reason -> {
            if (reason == Reason.PORT_DOWN || reason == Reason.PORT_UP) {
                target.ports().stream()
                        .filter(port -> port.number() == number)
                        .forEach(port -> events.portChanged(
                                device, new SwitchPort(number, reason == Reason.PORT_UP, port.rateBps())));
            } else {
                boolean forwarded = reason == Reason.REPORT || reason == Reason.STRANGER;
                events.received(device, number, packet.getPayload().toByteArray(), forwarded);
            }
        });
    }

    /** Once for each cause, however long it lasts. */
    private void complain(StatusRuntimeException lost) {
        String problem = P4RuntimeChannel.describe(lost);
        if (!problem.equals(lastProblem) && !Thread.currentThread().isInterrupted()) {
            LOG.warn(
                    "switch {} at {}:{}: {}; trying again",
                    target.name(),
                    target.address().getHostString(),
                    target.address().getPort(),
                    problem);
        }
        lastProblem = problem;
    }
}
