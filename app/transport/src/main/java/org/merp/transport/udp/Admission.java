package org.merp.transport.udp;

import com.google.common.base.Utf8;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import org.merp.transport.stream.Conduit;
import org.merp.transport.stream.Envelope;
import org.merp.transport.stream.FlowRefusal;
import org.merp.transport.stream.FlowStore;
import org.merp.transport.stream.Sessions;
import org.merp.transport.wire.HeaderCodec;
import org.merp.transport.wire.TransferStatus;

/** Decides, by a flow's name, where a port puts it: in its inbox, or in a session's stream. */
final class Admission {
    private final SinkResources storage;
    private final Sessions sessions;
    private final Consumer<Conduit> acceptor;
    private final boolean keyed;

    /**
     * @param storage null on a port that has no inbox
     * @param acceptor null on a port that takes no new streams
     */
    Admission(SinkResources storage, Sessions sessions, Consumer<Conduit> acceptor, boolean keyed) {
        this.storage = storage;
        this.sessions = sessions;
        this.acceptor = acceptor;
        this.keyed = keyed;
    }

    static boolean isPiece(ByteBuffer name) {
        return HeaderCodec.textBytes(name) < name.remaining();
    }

    /** What a SYN is answered, before anything is kept for its flow. */
    TransferStatus screen(ByteBuffer name) {
        if (isPiece(name)) {
            return Envelope.read(sealed(name)).isPresent() ? TransferStatus.PENDING : TransferStatus.BAD_NAME;
        }
        if (keyed) {
            return TransferStatus.WRONG_KEY;
        }
        byte[] text = new byte[name.remaining()];
        name.duplicate().get(text);
        return storage != null && Utf8.isWellFormed(text) ? TransferStatus.PENDING : TransferStatus.BAD_NAME;
    }

    /** Takes a name that has passed {@link #screen}. */
    FlowStore admit(InetSocketAddress sender, ByteBuffer name, long sizeBytes) throws FlowRefusal {
        return isPiece(name)
                ? sessions.accept(sender, sealed(name), sizeBytes, acceptor)
                : new SinkBuffer(
                        storage, sender, StandardCharsets.UTF_8.decode(name).toString(), sizeBytes);
    }

    private static ByteBuffer sealed(ByteBuffer name) {
        return name.duplicate().position(name.position() + HeaderCodec.textBytes(name));
    }
}
