package org.merp.cli.controller;

import java.util.Optional;
import org.merp.api.v1.Settings;
import org.merp.core.scheduler.Policy;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.standalone.api.SettingsMessage;
import org.merp.text.UnitParser;
import picocli.CommandLine.Option;

/** The scheduler's settings, for a controller that is starting or one that runs. */
final class SettingsOptions {
    @Option(
            names = "--policy",
            paramLabel = "merp|pdq|peq",
            description = "What orders a link's flows, and gives up those that are too late (at first: merp).")
    private Policy policy;

    @Option(
            names = "--routing",
            paramLabel = "memr|ecmp",
            description = "How long flows get their paths (at first: memr).")
    private SchedulerSettings.Routing routing;

    @Option(
            names = "--fairness",
            paramLabel = "EXPONENT",
            description = "How much waiting counts towards a flow's turn; 0 is shortest first (at first: 2).")
    private Double fairness;

    @Option(
            names = "--alpha",
            paramLabel = "SHARE",
            description = "The share of a link that its first flow may use (at first: 0.999).")
    private Double alpha;

    @Option(
            names = "--theta",
            paramLabel = "SHARE",
            description = "The share of a link above which a rate means 'send' (at first: 0.8).")
    private Double theta;

    @Option(
            names = "--table-limit",
            paramLabel = "FLOWS",
            description = "The most flows to schedule; further ones run unscheduled, and 0 writes no flow rules"
                    + " (at first: 12000).")
    private Integer tableLimit;

    @Option(
            names = "--control-delay",
            paramLabel = "TIME",
            description = "How long a rule takes to land; a flow that will end sooner gets none (at first: 5ms).")
    private String controlDelay;

    /** Only what was given. */
    Settings changes() {
        Settings.Builder changes = Settings.newBuilder();
        Optional.ofNullable(policy).map(SettingsMessage::of).ifPresent(changes::setPolicy);
        Optional.ofNullable(routing).map(SettingsMessage::of).ifPresent(changes::setRouting);
        Optional.ofNullable(fairness).ifPresent(changes::setFairness);
        Optional.ofNullable(alpha).ifPresent(changes::setAlpha);
        Optional.ofNullable(theta).ifPresent(changes::setTheta);
        Optional.ofNullable(tableLimit).ifPresent(changes::setTableLimit);
        Optional.ofNullable(controlDelay).map(UnitParser::nanos).ifPresent(changes::setControlDelayNanos);
        return changes.build();
    }
}
