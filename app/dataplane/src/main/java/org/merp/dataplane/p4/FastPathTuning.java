package org.merp.dataplane.p4;

import java.util.List;
import java.util.Map;
import org.merp.core.rate.RateAdjustment;
import org.merp.dataplane.ComparedByValue;

/** The fast path's settings that can change while a switch runs. Immutable. */
public final class FastPathTuning extends ComparedByValue {
    private final RateAdjustment rates;
    private final boolean labelledPaths;
    private final long hostRateBps;
    private final long reportThresholdBytes;
    private final long finThresholdBytes;
    private final Map<Integer, Long> rateBpsByPort;
    private final boolean oneQueue;

    /** The arguments are described at their getters. */
    public FastPathTuning(
            RateAdjustment rates,
            boolean labelledPaths,
            long hostRateBps,
            long reportThresholdBytes,
            long finThresholdBytes) {
        this(rates, labelledPaths, hostRateBps, reportThresholdBytes, finThresholdBytes, Map.of(), false);
    }

    private FastPathTuning(
            RateAdjustment rates,
            boolean labelledPaths,
            long hostRateBps,
            long reportThresholdBytes,
            long finThresholdBytes,
            Map<Integer, Long> rateBpsByPort,
            boolean oneQueue) {
        this.oneQueue = oneQueue;
        this.rateBpsByPort = Map.copyOf(rateBpsByPort);
        this.rates = rates;
        this.labelledPaths = labelledPaths;
        this.hostRateBps = hostRateBps;
        this.reportThresholdBytes = reportThresholdBytes;
        this.finThresholdBytes = finThresholdBytes;
    }

    /** α and Θ. */
    public RateAdjustment rates() {
        return rates;
    }

    /** Whether a packet's label takes part in the choice among equal-cost paths. */
    public boolean labelledPaths() {
        return labelledPaths;
    }

    /** The rate of the fastest host's link; {@link Long#MAX_VALUE} while there is no host. */
    public long hostRateBps() {
        return hostRateBps;
    }

    /** The size below which a flow's SYN and DETs are not wanted. */
    public long reportThresholdBytes() {
        return reportThresholdBytes;
    }

    /** The same for its FIN. */
    public long finThresholdBytes() {
        return finThresholdBytes;
    }

    /** A port's rate: the one that it states, unless the controller knows better. */
    public long rateBps(int port, long statedBps) {
        return rateBpsByPort.getOrDefault(port, statedBps);
    }

    public FastPathTuning withPortRates(Map<Integer, Long> overrides) {
        return new FastPathTuning(
                rates, labelledPaths, hostRateBps, reportThresholdBytes, finThresholdBytes, overrides, oneQueue);
    }

    public FastPathTuning withThresholds(long reportBytes, long finBytes) {
        return new FastPathTuning(rates, labelledPaths, hostRateBps, reportBytes, finBytes, rateBpsByPort, oneQueue);
    }

    /** Whether every packet must take the switch's queue 0, since it is not known to have the others. */
    public boolean oneQueue() {
        return oneQueue;
    }

    public FastPathTuning withOneQueue() {
        return new FastPathTuning(
                rates, labelledPaths, hostRateBps, reportThresholdBytes, finThresholdBytes, rateBpsByPort, true);
    }

    @Override
    protected List<Object> values() {
        return List.of(
                rates.alpha(),
                rates.theta(),
                labelledPaths,
                hostRateBps,
                reportThresholdBytes,
                finThresholdBytes,
                rateBpsByPort,
                oneQueue);
    }
}
