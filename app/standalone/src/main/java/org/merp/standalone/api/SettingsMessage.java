package org.merp.standalone.api;

import org.merp.api.v1.Policy;
import org.merp.api.v1.Routing;
import org.merp.api.v1.Settings;
import org.merp.core.rate.RateAdjustment;
import org.merp.core.scheduler.SchedulerSettings;

/** The scheduler's settings as the API's message, and back. */
public final class SettingsMessage {
    private SettingsMessage() {}

    public static Policy of(org.merp.core.scheduler.Policy policy) {
        return Policy.valueOf("POLICY_" + policy);
    }

    public static Routing of(SchedulerSettings.Routing routing) {
        return Routing.valueOf("ROUTING_" + routing);
    }

    static Settings of(SchedulerSettings settings) {
        return Settings.newBuilder()
                .setPolicy(of(settings.policy()))
                .setRouting(of(settings.routing()))
                .setFairness(settings.fairness())
                .setAlpha(settings.rates().alpha())
                .setTheta(settings.rates().theta())
                .setTableLimit(settings.tableLimit())
                .setControlDelayNanos(settings.controlDelayNanos())
                .build();
    }

    /**
     * The settings, with the fields that are set changed.
     *
     * @throws IllegalArgumentException if the result would not be valid
     */
    public static SchedulerSettings apply(Settings changes, SchedulerSettings settings) {
        Settings merged = of(settings).toBuilder().mergeFrom(changes).build();
        SchedulerSettings.Routing routing = switch (merged.getRouting()) {
            case ROUTING_MEMR -> SchedulerSettings.Routing.MEMR;
            case ROUTING_ECMP -> SchedulerSettings.Routing.ECMP;
            default -> throw new IllegalArgumentException("routing must be ROUTING_MEMR or ROUTING_ECMP");
        };
        org.merp.core.scheduler.Policy policy = switch (merged.getPolicy()) {
            case POLICY_MERP -> org.merp.core.scheduler.Policy.MERP;
            case POLICY_PDQ -> org.merp.core.scheduler.Policy.PDQ;
            case POLICY_PEQ -> org.merp.core.scheduler.Policy.PEQ;
            default -> throw new IllegalArgumentException("policy must be POLICY_MERP, POLICY_PDQ or POLICY_PEQ");
        };
        return settings.withPolicy(policy)
                .withRouting(routing)
                .withFairness(merged.getFairness())
                .withRates(new RateAdjustment(merged.getAlpha(), merged.getTheta()))
                .withTableLimit(merged.getTableLimit())
                .withControlDelayNanos(merged.getControlDelayNanos());
    }
}
