package org.merp.transport.stream;

import java.nio.ByteBuffer;
import org.merp.transport.wire.TransferStatus;

/** Where an incoming flow's bytes go. No method blocks. */
public interface FlowStore {
    /** The flow's side. */
    interface Listener {
        void roomMade();

        /**
         * Called once, and last.
         *
         * @param answers false if the sender will hear of it in another way
         */
        void finished(TransferStatus status, boolean answers);
    }

    /** Called once, and first. */
    void open(Listener listener);

    /** How much may come beyond the bytes that have arrived without a gap. */
    int roomBytes();

    /** The whole bytes are those that have now arrived without a gap, these included. */
    void write(long offsetBytes, ByteBuffer payload, long wholeBytes);

    /** All has been written. */
    void commit(long lastByteNanos);

    /** A sender that has withdrawn the flow may send the same bytes as another. */
    void abort(String reason, boolean withdrawn);
}
