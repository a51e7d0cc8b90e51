package org.merp.transport.udp;

import java.net.InetSocketAddress;
import java.util.Comparator;
import org.merp.transport.wire.Header;

/** What every packet of an incoming flow has in common. */
final class InboundFlowKey implements Comparable<InboundFlowKey> {
    /** Senders choose these values, so they can make hashes collide. An order keeps a hash table quick even then. */
    private static final Comparator<InboundFlowKey> ORDER = Comparator.<InboundFlowKey>comparingInt(id -> id.transferId)
            .thenComparingLong(id -> id.sizeBytes)
            .thenComparingInt(id -> id.segmentBytes)
            .thenComparing(id -> id.sender.toString());

    private final InetSocketAddress sender;
    private final int transferId;
    private final long sizeBytes;
    private final int segmentBytes;

    InboundFlowKey(InetSocketAddress sender, Header packet) {
        this.sender = sender;
        transferId = packet.transferId;
        sizeBytes = packet.sizeBytes;
        segmentBytes = packet.segmentBytes;
    }

    @Override
    public int compareTo(InboundFlowKey other) {
        return ORDER.compare(this, other);
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof InboundFlowKey)) {
            return false;
        }
        InboundFlowKey that = (InboundFlowKey) other;
        return transferId == that.transferId
                && sizeBytes == that.sizeBytes
                && segmentBytes == that.segmentBytes
                && sender.equals(that.sender);
    }

    @Override
    public int hashCode() {
        return 31 * sender.hashCode() + transferId;
    }
}
