package org.merp.experiment.workload;

/** A distribution of flow sizes, in bytes of payload. */
public interface SizeDistribution {
    /** The size below which this share of flows lie, for a share from 0 up to but not including 1. */
    long sizeAt(double quantile);

    double meanBytes();

    /** The mean with one header for each packet. */
    default double meanWireBytes(int headerBytes) {
        // Sampling misses a heavy tail, so only the last packet's unused room, which is bounded, is sampled.
        int samples = 20_000;
        int segmentBytes = Flow.PACKET_BYTES - headerBytes;
        double unusedBytes = 0;
        for (int i = 0; i < samples; i++) {
            unusedBytes += Math.floorMod(-sizeAt((i + 0.5) / samples), segmentBytes);
        }
        return meanBytes() + headerBytes * (meanBytes() + unusedBytes / samples) / segmentBytes;
    }
}
