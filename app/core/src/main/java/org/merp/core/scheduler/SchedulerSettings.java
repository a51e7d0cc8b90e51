package org.merp.core.scheduler;

import java.util.function.Consumer;
import org.merp.core.flow.Urgency;
import org.merp.core.rate.RateAdjustment;

/** The scheduler's settings: immutable, and checked when set. */
public final class SchedulerSettings {
    /** How scheduled flows get their paths. */
    public enum Routing {
        MEMR,
        ECMP
    }

    private RateAdjustment rates = RateAdjustment.DEFAULT;
    private Routing routing = Routing.MEMR;
    private Policy policy = Policy.MERP;
    private double fairness = Urgency.DEFAULT_FAIRNESS;
    private boolean fastPath;
    private int tableLimit = 12_000;
    private long idleNanos = 2_000_000_000L;
    private long controlDelayNanos = 5_000_000;

    private SchedulerSettings() {}

    public static SchedulerSettings defaults() {
        return new SchedulerSettings();
    }

    /** α and Θ. */
    public RateAdjustment rates() {
        return rates;
    }

    public Routing routing() {
        return routing;
    }

    public Policy policy() {
        return policy;
    }

    /**
     * The exponent in {@link Urgency}. At the hosts' default the controller orders by
     * VDG. Any other value it imposes on the flows without deadlines that it schedules, under {@link Policy#MERP}.
     */
    public double fairness() {
        return fairness;
    }

    FlowPolicy flowPolicy() {
        return policy.decisions;
    }

    boolean leavesRanksToSwitches() {
        return fastPath && flowPolicy().hasLooseRanks();
    }

    /** Whether rules carry the ranks, and a running flow may keep its rank a little past its turn. */
    boolean steadiesRanks() {
        return !fastPath && flowPolicy().hasLooseRanks();
    }

    /** Whether the switches rank packets themselves. If not, the rules carry the ranks. */
    public boolean fastPath() {
        return fastPath;
    }

    /** The most flows in all. Further ones run unscheduled until there is room. */
    public int tableLimit() {
        return tableLimit;
    }

    /** How long a flow may go unreported before it is forgotten. */
    public long idleNanos() {
        return idleNanos;
    }

    /** The time from a packet to a rule in force. A flow that will end sooner gets no rule. */
    public long controlDelayNanos() {
        return controlDelayNanos;
    }

    public SchedulerSettings withRates(RateAdjustment value) {
        return with(copy -> copy.rates = value);
    }

    public SchedulerSettings withRouting(Routing value) {
        return with(copy -> copy.routing = value);
    }

    public SchedulerSettings withPolicy(Policy value) {
        return with(copy -> copy.policy = value);
    }

    public SchedulerSettings withFairness(double value) {
        return with(copy -> copy.fairness = Urgency.checkFairness(value));
    }

    public SchedulerSettings withFastPath(boolean value) {
        return with(copy -> copy.fastPath = value);
    }

    public SchedulerSettings withTableLimit(int value) {
        require(value >= 0, "the table limit must be zero or more", value);
        return with(copy -> copy.tableLimit = value);
    }

    public SchedulerSettings withIdleNanos(long value) {
        require(value > 0, "the idle time must be positive", value);
        return with(copy -> copy.idleNanos = value);
    }

    public SchedulerSettings withControlDelayNanos(long value) {
        require(value >= 0, "the control delay must be zero or more", value);
        return with(copy -> copy.controlDelayNanos = value);
    }

    private SchedulerSettings with(Consumer<SchedulerSettings> change) {
        SchedulerSettings copy = new SchedulerSettings();
        copy.rates = rates;
        copy.routing = routing;
        copy.policy = policy;
        copy.fairness = fairness;
        copy.fastPath = fastPath;
        copy.tableLimit = tableLimit;
        copy.idleNanos = idleNanos;
        copy.controlDelayNanos = controlDelayNanos;
        change.accept(copy);
        return copy;
    }

    private static void require(boolean valid, String message, long value) {
        if (!valid) {
            throw new IllegalArgumentException(message + ", not " + value);
        }
    }
}
