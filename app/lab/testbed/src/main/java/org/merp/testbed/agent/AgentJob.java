package org.merp.testbed.agent;

import java.util.List;
import java.util.Map;
import org.merp.core.rate.RateAdjustment;
import org.merp.testbed.sandbox.SandboxPlan;
import org.merp.testbed.traffic.FlowAssignment;
import org.merp.transport.protocol.TransportSettings;

/**
 * One run, as the agent reads it. Times count from the start of the measured trace.
 *
 * @param realTime whether the hosts go before all other work of the machine
 * @param label what progress lines call the run
 * @param merp how MERP's endpoints are set; null to use TCP
 * @param http whether flows are fetched from nginx, which under MERP is through proxies
 * @param warmUp flows to finish, unmeasured, before the trace
 * @param faults in order of time
 */
public record AgentJob(
        String label,
        List<SandboxPlan.Host> hosts,
        int directedLinks,
        Map<String, Long> hostRatesBps,
        boolean realTime,
        Merp merp,
        boolean http,
        List<FlowAssignment> warmUp,
        List<FlowAssignment> trace,
        List<Fault> faults,
        Watch watch) {
    /** The part of {@link TransportSettings} that depends on the scenario. */
    public record Merp(
            long fabricRttNanos, long jitterNanos, double alpha, double theta, double fairness, boolean mcp) {
        private static final int MIN_RTO_ROUND_TRIPS = 10;

        TransportSettings settings(long rateBps) {
            return TransportSettings.defaults()
                    .withLineRateBps(rateBps)
                    .withFabricRttNanos(fabricRttNanos)
                    .withJitterNanos(jitterNanos)
                    .withMinRtoNanos(MIN_RTO_ROUND_TRIPS * fabricRttNanos)
                    .withRates(new RateAdjustment(alpha, theta))
                    .withFairness(fairness)
                    .withMcp(mcp);
        }
    }

    /**
     * Something to break.
     *
     * @param target the interface of a switch to take down, the two interfaces to silence with a space between them,
     *     or the name of a switch to restart
     */
    public record Fault(long atNanos, Kind kind, String target) {
        /** What breaks. */
        public enum Kind {
            CUT_LINK("a link was to fail"),
            SILENCE_LINK("a link was to fail"),
            STOP_CONTROLLER("the controller was to stop"),
            RESTART_SWITCH("a switch was to restart");

            private final String description;

            Kind(String description) {
                this.description = description;
            }

            /** A clause that fits "the run was over before". */
            public String description() {
                return description;
            }
        }
    }

    /**
     * Which packets to report.
     *
     * @param port the interface of a switch
     * @param outgoing whether they leave the switch there, or enter it
     */
    public record Watch(String port, boolean outgoing, long fromNanos, long untilNanos) {}
}
