package org.merp.testbed.agent;

import java.util.List;
import java.util.Map;

/**
 * What the agent saw. Flows are known by their place in the trace, and times count from its start.
 *
 * @param completionNanos for each flow, as {@link org.merp.experiment.result.RunResult#of} takes them
 * @param failures why they did
 * @param crossings the flows' packets on the watched link
 * @param faultsCaused how many of the job's fell due before the last flow ended
 */
public record AgentOutcome(
        List<Long> startNanos,
        List<Long> completionNanos,
        Map<Integer, String> failures,
        List<Crossing> crossings,
        Map<String, Long> counters,
        int faultsCaused,
        Strain strain) {
    /** One packet. */
    public record Crossing(int flow, long atNanos, int wireBytes) {}

    /**
     * How well the machine kept up.
     *
     * @param lateStartNanos 99 flows in 100 were started within this of their time
     * @param backloggedShare of the run, during which a switch had left several frames unread at some port
     * @param cpuShare of their cores, that BMv2 switches used
     */
    public record Strain(long lateStartNanos, double backloggedShare, double cpuShare) {}
}
