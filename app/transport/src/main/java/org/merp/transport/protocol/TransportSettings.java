package org.merp.transport.protocol;

import java.util.function.Consumer;
import org.merp.core.flow.Urgency;
import org.merp.core.rate.RateAdjustment;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;

/**
 * What a sender knows of its host and fabric: immutable, and checked when set. An endpoint learns the line rate and the
 * round trip, unless they are set here.
 */
public final class TransportSettings {
    /** The smallest size of a full IP packet that MERP works with. */
    public static final int MIN_PACKET_BYTES = 576;

    /** The MTU of Ethernet without jumbo frames. */
    public static final int ETHERNET_PACKET_BYTES = 1500;

    static final long LEAST_RATE_BPS = 100_000;
    static final long ASSUMED_RTT_NANOS = 40_000;

    private static final int JUMBO_PACKET_BYTES = 9000;

    private long lineRateBps = 10_000_000_000L;
    private long fabricRttNanos = ASSUMED_RTT_NANOS;
    private boolean lineRateStated;
    private boolean fabricRttStated;
    private long jitterNanos = 1_000_000;
    private long minRtoNanos = 10_000_000;
    private long peerTimeoutNanos = 10_000_000_000L;
    private int packetBytes = ETHERNET_PACKET_BYTES;
    private int maxPacketBytes = JUMBO_PACKET_BYTES;
    private int headerBytes = HeaderCodec.WIRE_BYTES;
    private double fairness = Urgency.DEFAULT_FAIRNESS;
    private RateAdjustment rates = RateAdjustment.DEFAULT;
    private boolean mcp;

    private TransportSettings() {}

    public static TransportSettings defaults() {
        return new TransportSettings();
    }

    /** The rate of the host's link. Unless it is stated, this is only what is assumed where none can be learnt. */
    public long lineRateBps() {
        return lineRateBps;
    }

    /** Whether {@link #withLineRateBps} has set the rate, so that none is learnt. */
    public boolean isLineRateStated() {
        return lineRateStated;
    }

    boolean isFabricRttStated() {
        return fabricRttStated;
    }

    /** The round trip of a full packet on the fabric's longest empty path. It sizes the first window. */
    public long fabricRttNanos() {
        return fabricRttNanos;
    }

    /** How late the host's timers and threads may be. Windows and bursts allow for it. */
    public long jitterNanos() {
        return jitterNanos;
    }

    public long minRtoNanos() {
        return minRtoNanos;
    }

    /** How long the receiver may be silent before the transfer fails. */
    public long peerTimeoutNanos() {
        return peerTimeoutNanos;
    }

    /** The size of a full IP packet. An endpoint replaces it for each flow, with the size that fits the flow's path. */
    public int packetBytes() {
        return packetBytes;
    }

    /** The largest IP packet that an endpoint may send: 9000 bytes, or what {@link #withPacketBytes} has set. */
    public int maxPacketBytes() {
        return maxPacketBytes;
    }

    /** All the headers of a packet. Only a simulation may change it. */
    public int headerBytes() {
        return headerBytes;
    }

    /** The exponent in {@link Urgency}. */
    public double fairness() {
        return fairness;
    }

    /** α and Θ. */
    public RateAdjustment rates() {
        return rates;
    }

    /**
     * Whether flows follow the switches' congestion marks, by MCP, and are not scheduled. One without a deadline then
     * behaves as DCTCP.
     */
    public boolean isMcp() {
        return mcp;
    }

    public int segmentBytes() {
        return packetBytes - headerBytes;
    }

    /** The largest flow that sequence numbers can cover: 3 TB with the default packet size. */
    public long maxSizeBytes() {
        return (long) Integer.MAX_VALUE * segmentBytes();
    }

    public TransportSettings withLineRateBps(long value) {
        require(
                value >= LEAST_RATE_BPS && value / 1000 <= Header.MAX_KBPS,
                "the line rate must be from 100 kbit/s to 4 Tbit/s",
                value);
        return with(copy -> {
            copy.lineRateBps = value;
            copy.lineRateStated = true;
        });
    }

    public TransportSettings withFabricRttNanos(long value) {
        require(value > 0, "the round-trip time must be positive", value);
        return with(copy -> {
            copy.fabricRttNanos = value;
            copy.fabricRttStated = true;
        });
    }

    public TransportSettings withJitterNanos(long value) {
        require(value >= 0, "the jitter must be zero or more", value);
        return with(copy -> copy.jitterNanos = value);
    }

    public TransportSettings withMinRtoNanos(long value) {
        require(value > 0, "the least RTO must be positive", value);
        return with(copy -> copy.minRtoNanos = value);
    }

    public TransportSettings withPeerTimeoutNanos(long value) {
        require(value > 0, "the time-out must be positive", value);
        return with(copy -> copy.peerTimeoutNanos = value);
    }

    /** Sets the size of a full IP packet. An endpoint sends none larger, and smaller ones where a path needs them. */
    public TransportSettings withPacketBytes(int value) {
        require(
                value >= MIN_PACKET_BYTES && value > headerBytes && value <= 65_535,
                "a packet must have 576 to 65535 bytes",
                value);
        return with(copy -> {
            copy.packetBytes = value;
            copy.maxPacketBytes = value;
        });
    }

    public TransportSettings withHeaderBytes(int value) {
        require(value > 0 && value < packetBytes, "the headers must leave room for payload", value);
        return with(copy -> copy.headerBytes = value);
    }

    public TransportSettings withFairness(double value) {
        return with(copy -> copy.fairness = Urgency.checkFairness(value));
    }

    public TransportSettings withRates(RateAdjustment value) {
        return with(copy -> copy.rates = value);
    }

    public TransportSettings withMcp(boolean value) {
        return with(copy -> copy.mcp = value);
    }

    /** Changes both, and states neither. */
    TransportSettings withLearnt(long rateBps, long rttNanos) {
        if (rateBps == lineRateBps && rttNanos == fabricRttNanos) {
            return this;
        }
        return with(copy -> {
            copy.lineRateBps = rateBps;
            copy.fabricRttNanos = rttNanos;
        });
    }

    private TransportSettings with(Consumer<TransportSettings> change) {
        TransportSettings copy = new TransportSettings();
        copy.lineRateBps = lineRateBps;
        copy.fabricRttNanos = fabricRttNanos;
        copy.lineRateStated = lineRateStated;
        copy.fabricRttStated = fabricRttStated;
        copy.jitterNanos = jitterNanos;
        copy.minRtoNanos = minRtoNanos;
        copy.peerTimeoutNanos = peerTimeoutNanos;
        copy.packetBytes = packetBytes;
        copy.maxPacketBytes = maxPacketBytes;
        copy.headerBytes = headerBytes;
        copy.fairness = fairness;
        copy.rates = rates;
        copy.mcp = mcp;
        change.accept(copy);
        return copy;
    }

    private static void require(boolean valid, String message, long value) {
        if (!valid) {
            throw new IllegalArgumentException(message + ", not " + value);
        }
    }
}
