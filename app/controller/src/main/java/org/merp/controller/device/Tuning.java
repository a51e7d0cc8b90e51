package org.merp.controller.device;

import org.merp.core.rate.RateAdjustment;

/**
 * The part of a fast path's settings that can change while the controller runs.
 *
 * @param reportThresholdBytes the size below which a flow's reports are not wanted
 */
public record Tuning(double alpha, double theta, long reportThresholdBytes) {
    public RateAdjustment rates() {
        return new RateAdjustment(alpha, theta);
    }
}
