package org.merp.standalone.p4runtime;

import io.grpc.ChannelCredentials;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.merp.control.device.SwitchEvents;
import org.merp.control.device.SwitchPort;
import org.merp.dataplane.p4.FastPathSetup;
import org.merp.inspect.answer.Problem;
import org.merp.pipeconf.PacketIo;
import org.merp.pipeconf.Reason;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import p4.v1.P4RuntimeOuterClass.CounterEntry;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.Index;
import p4.v1.P4RuntimeOuterClass.PacketIn;

/** One switch's thread: connects, serves the connection until it is lost, and tries again, until it is interrupted. */
final class SwitchConnector implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(SwitchConnector.class);
    private static final long FIRST_PAUSE_MILLIS = 50;
    private static final long LONGEST_PAUSE_MILLIS = 2000;
    private static final long CHECK_NANOS = 1_000_000_000;
    private static final Pattern WRONG_DEVICE = Pattern.compile("assign(ing)? device|Invalid node");

    private final P4Target target;
    private final ChannelCredentials credentials;
    private final CompiledProgram program;
    private final FastPathSetup setup;
    private final SwitchEvents events;
    private final ElectionIds election;
    private long pauseMillis = FIRST_PAUSE_MILLIS;
    private String lastProblem = "";
    private boolean installing;

    SwitchConnector(
            P4Target target,
            ChannelCredentials credentials,
            CompiledProgram program,
            FastPathSetup setup,
            ElectionIds election,
            SwitchEvents events) {
        this.election = election;
        this.target = target;
        this.credentials = credentials;
        this.program = program;
        this.setup = setup;
        this.events = events;
    }

    @Override
    public void run() {
        try {
            while (true) {
                try (P4RuntimeChannel connection = new P4RuntimeChannel(target, credentials, program)) {
                    if (!connection.becomePrimary(election)) {
                        continue;
                    }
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
        if (!connection.hasPipeline()) {
            if (!installing) {
                LOG.info("switch {} lacks MERP's pipeline; installing it", target.name());
            }
            installing = true;
            connection.installPipeline();
        }
        installing = false;
        TableMirror tables = new TableMirror(connection);
        P4Switch device = new P4Switch(target, setup, connection, tables.rows());
        connection.stream.whenLost(device.outbox::close);
        connection.stream.whenLost(device.echoes::close);
        // The loop's first echo may return before this thread runs again.
        connection.stream.listen(packet -> device.echoes.take(packet.getPayload()));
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
                long calledNanos = System.nanoTime();
                if (!connection.hasPipeline()) {
                    throw Status.ABORTED
                            .withDescription("its pipeline was replaced")
                            .asRuntimeException();
                }
                device.echoes.answered(calledNanos);
                count(connection, device);
                tables.retry();
                tables.dropUnused();
                checkNanos = System.nanoTime() + CHECK_NANOS;
                pauseMillis = FIRST_PAUSE_MILLIS;
                lastProblem = "";
            }
        }
    }

    private void receive(P4Switch device, PacketIn packet) {
        if (device.echoes.take(packet.getPayload())) {
            return;
        }
        device.copies.count();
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

    /** A switch that cannot read the counter only goes unmeasured. */
    private void count(P4RuntimeChannel connection, P4Switch device) {
        List<Entity> cells = target.ports().stream()
                .map(port -> CounterEntry.newBuilder()
                        .setCounterId(program.pipeline.sentCounter().id())
                        .setIndex(Index.newBuilder().setIndex(port.number())))
                .map(cell -> Entity.newBuilder().setCounterEntry(cell).build())
                .toList();
        Map<Integer, Long> sentBytes = new HashMap<>();
        try {
            for (Entity read : connection.read(cells)) {
                CounterEntry cell = read.getCounterEntry();
                sentBytes.put((int) cell.getIndex().getIndex(), cell.getData().getByteCount());
            }
            events.counted(device, sentBytes);
        } catch (StatusRuntimeException failure) {
            if (failure.getStatus().getCode() == Status.Code.DEADLINE_EXCEEDED) {
                throw failure;
            }
        }
    }

    /** Once for each cause, however long it lasts. */
    private void complain(StatusRuntimeException lost) {
        String cause = P4RuntimeChannel.describe(lost);
        if (!cause.equals(lastProblem) && !Thread.currentThread().isInterrupted()) {
            String address =
                    target.address().getHostString() + ":" + target.address().getPort();
            String id = Long.toUnsignedString(target.deviceId());
            boolean wrongId = isWrongDeviceId(lost);
            String text = wrongId ? "its --device-id is not " + id + " (" + cause + ")" : cause;
            String cure = "Start the switch, or correct its address or certificates.";
            if (wrongId) {
                cure = "Give --p4runtime the number of the switch's --device-id, which in BMv2 is 0 by default.";
            } else if (lost.getStatus().getCode() == Status.Code.PERMISSION_DENIED) {
                cure = "Stop the other controller, or this one.";
            }
            LOG.warn("switch {} at {}: {}; trying again", target.name(), address, text);
            events.unreachable(Problem.of(
                    wrongId ? "device-id" : "unreachable",
                    target.name(),
                    "The controller cannot use the switch at " + address + ": " + text + ".",
                    cure));
        }
        lastProblem = cause;
    }

    /** Stratum and the Linux switch refuse the arbitration. BMv2 takes any id until it is given a program. */
    private static boolean isWrongDeviceId(StatusRuntimeException failure) {
        return failure.getStatus().getCode() == Status.Code.NOT_FOUND
                || WRONG_DEVICE.matcher(failure.getMessage()).find();
    }
}
