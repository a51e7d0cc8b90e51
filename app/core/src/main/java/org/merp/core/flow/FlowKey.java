package org.merp.core.flow;

import java.util.Comparator;

/** What a switch matches a flow on: the IPv4 addresses and UDP ports of its forward direction. */
public final class FlowKey implements Comparable<FlowKey> {
    private static final Comparator<FlowKey> ORDER = Comparator.comparingInt(FlowKey::sourceIp)
            .thenComparingInt(FlowKey::destinationIp)
            .thenComparingInt(FlowKey::sourcePort)
            .thenComparingInt(FlowKey::destinationPort);

    private final int sourceIp;
    private final int destinationIp;
    private final int sourcePort;
    private final int destinationPort;

    public FlowKey(int sourceIp, int destinationIp, int sourcePort, int destinationPort) {
        this.sourceIp = sourceIp;
        this.destinationIp = destinationIp;
        this.sourcePort = sourcePort;
        this.destinationPort = destinationPort;
    }

    public int sourceIp() {
        return sourceIp;
    }

    public int destinationIp() {
        return destinationIp;
    }

    public int sourcePort() {
        return sourcePort;
    }

    public int destinationPort() {
        return destinationPort;
    }

    /** The key of the acknowledgements. */
    public FlowKey reverse() {
        return new FlowKey(destinationIp, sourceIp, destinationPort, sourcePort);
    }

    @Override
    public int compareTo(FlowKey other) {
        return ORDER.compare(this, other);
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof FlowKey)) {
            return false;
        }
        FlowKey key = (FlowKey) other;
        return sourceIp == key.sourceIp
                && destinationIp == key.destinationIp
                && sourcePort == key.sourcePort
                && destinationPort == key.destinationPort;
    }

    @Override
    public int hashCode() {
        return (sourceIp * 1_000_003 + destinationIp) * 1_000_003 + (sourcePort << 16 | destinationPort);
    }

    @Override
    public String toString() {
        return dotted(sourceIp) + ":" + sourcePort + ">" + dotted(destinationIp) + ":" + destinationPort;
    }

    private static String dotted(int ip) {
        return (ip >>> 24) + "." + (ip >> 16 & 0xff) + "." + (ip >> 8 & 0xff) + "." + (ip & 0xff);
    }
}
