package org.merp.testbed.traffic;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.merp.transport.DeadlineException;
import org.merp.transport.Endpoint;
import org.merp.transport.ReceiveLimits;
import org.merp.transport.Sink;
import org.merp.transport.Source;
import org.merp.transport.Transfer;
import org.merp.transport.protocol.TransportSettings;

/** MERP, through the endpoint that {@code merp send} and {@code merp receive} use. */
public final class MerpTransport implements TraceTransport {
    private static final ReceiveLimits LIMITS = ReceiveLimits.defaults().withTransfers(10_000);

    private final Map<String, Endpoint> endpoints = new HashMap<>();
    private final Map<String, InetSocketAddress> listeners = new HashMap<>();
    private final Map<String, FlowDelivery> byName = new ConcurrentHashMap<>();

    /** Returns once every host listens. */
    public MerpTransport(List<EmulatedHost> stations, Function<EmulatedHost, TransportSettings> settings)
            throws IOException {
        for (EmulatedHost station : stations) {
            Endpoint endpoint = Endpoint.open(settings.apply(station), station.threads());
            endpoints.put(station.name(), endpoint);
            listeners.put(
                    station.name(), endpoint.listen(new InetSocketAddress(station.address(), 0), this::accept, LIMITS));
        }
    }

    @Override
    public void start(FlowDelivery delivery) {
        FlowAssignment order = delivery.order();
        String name = Integer.toString(delivery.number());
        byName.put(name, delivery);
        Transfer transfer = endpoints
                .get(order.src())
                .send(listeners.get(order.dst()), name, new Bytes(delivery), Duration.ofNanos(order.deadlineNanos()));
        delivery.sending(transfer::acknowledgedBytes);
        transfer.result().thenRun(delivery::senderClosed).exceptionally(problem -> {
            if (problem.getCause() instanceof DeadlineException) {
                delivery.senderGaveUp();
            } else {
                delivery.fail(problem.getCause().getMessage());
            }
            return null;
        });
    }

    private Sink accept(InetSocketAddress sender, String name, long sizeBytes) throws IOException {
        FlowDelivery delivery = byName.remove(name);
        if (delivery == null) {
            throw new IOException("no such flow is expected");
        }
        delivery.accepted(sender.getPort());
        return new Check(delivery);
    }

    private record Bytes(FlowDelivery delivery) implements Source {
        @Override
        public long sizeBytes() {
            return delivery.order().sizeBytes();
        }

        @Override
        public void read(long offsetBytes, ByteBuffer into) {
            delivery.payload().read(offsetBytes, into);
        }
    }

    private record Check(FlowDelivery delivery) implements Sink {
        @Override
        public void write(long offsetBytes, ByteBuffer bytes) {
            delivery.arrived(offsetBytes, bytes);
        }

        @Override
        public void commit(long lastByteNanos) {
            delivery.receiverClosed(lastByteNanos);
        }

        @Override
        public void abort(String reason) {
            delivery.receiverAborted(reason);
        }
    }
}
