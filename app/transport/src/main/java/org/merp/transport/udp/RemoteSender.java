package org.merp.transport.udp;

import java.net.InetSocketAddress;
import java.util.function.Consumer;
import org.merp.transport.protocol.ReceiveScheduler;
import org.merp.transport.wire.Header;

/** The far end of an incoming flow that has sent more than a SYN: where its answers go, and its place on the link. */
final class RemoteSender {
    private final InetSocketAddress address;
    private final ListeningSocket port;
    private final ReceiveScheduler.Place place;
    private InetSocketAddress local;
    private long heardNanos;

    /** @param call answers a question that the sender did not ask */
    RemoteSender(InetSocketAddress address, ListeningSocket port, ReceiveScheduler link, Consumer<Header> call) {
        this.address = address;
        this.port = port;
        place = link.place(call);
    }

    InetSocketAddress address() {
        return address;
    }

    /** @param to the local address, which {@link ListeningSocket} may learn only after the flow's first packets */
    void hear(Header packet, InetSocketAddress to) {
        local = to;
        heardNanos = System.nanoTime();
        place.hear(packet, heardNanos);
    }

    boolean isSilentSince(long nanos) {
        return heardNanos - nanos < 0;
    }

    boolean isParked() {
        return place.isParked();
    }

    void answer(Header answer) {
        place.restrict(answer);
        port.answer(answer, local, address);
    }

    void flush() {
        port.flush();
    }

    /** It needs the link no longer. */
    void leave() {
        place.leave(System.nanoTime());
    }
}
