package org.merp.faults.schedule;

import java.util.Arrays;
import org.merp.core.flow.FlowKey;
import org.merp.transport.protocol.Sender;
import org.merp.transport.wire.Header;

/** One flow, and all that has become of it at both ends. */
final class VirtualTransfer {
    final FlowKey key;
    final byte[] content;
    final long deadlineNanos;

    /** Null until it starts. */
    Sender sender;

    /** What the receiver has put on its disk; null if nothing. */
    byte[] stored;

    boolean senderVanished;
    boolean receiverVanished;

    VirtualTransfer(FlowKey key, byte[] content, long deadlineNanos) {
        this.key = key;
        this.content = content;
        this.deadlineNanos = deadlineNanos;
    }

    VirtualFrame frame(Header header) {
        int from = (int) header.offsetBytes();
        return VirtualFrame.of(key, header, Arrays.copyOfRange(content, from, from + header.dataBytes()));
    }

    boolean hasEnded() {
        return senderVanished || (sender != null && sender.isDone());
    }

    boolean isConfirmed() {
        return sender != null && sender.isDone() && sender.failure().isEmpty();
    }

    @Override
    public String toString() {
        String state = sender == null
                ? "not started"
                : sender.acknowledgedBytes() + " acknowledged, "
                        + sender.failure().orElse("no error");
        return "flow " + key + " of " + content.length + " bytes (" + state + ")";
    }
}
