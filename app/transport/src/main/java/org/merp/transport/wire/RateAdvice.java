package org.merp.transport.wire;

import org.merp.core.rate.RateAdjustment;
import org.merp.core.scheduler.FlowRule;

/**
 * How a rule reaches the sender where switches cannot touch the header. The controller rewrites the flow's latest
 * control packet and sends it on to the receiver, which answers it like any DET.
 */
public final class RateAdvice {
    private RateAdvice() {}

    /** Rewrites {@code reported}, the latest SYN or DET that the controller saw of the flow. */
    public static Header of(Header reported, FlowRule rule, RateAdjustment rates) {
        Header advice = reported.echo(PacketType.DET);
        advice.flags = Header.ADVICE | SizeClass.TINY.flags();
        advice.rank = rule.rank();
        advice.asrKbps = Math.min(reported.asrKbps, rule.asrBps() / 1000);
        advice.esrKbps = Math.min(reported.esrKbps, rule.esrBps() / 1000);
        advice.thetaKbps =
                Math.min(reported.thetaKbps, rates.thresholdBps(rule.path().rateBps()) / 1000);
        return advice;
    }
}
