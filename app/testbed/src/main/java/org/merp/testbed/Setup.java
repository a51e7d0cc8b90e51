package org.merp.testbed;

import java.util.List;
import java.util.OptionalLong;
import org.merp.core.network.Network;
import org.merp.experiment.InputException;
import org.merp.experiment.text.UserText;

/**
 * What a testbed needs to know besides its scenario.
 *
 * @param merpMain the class of the {@code merp} command, which runs the controller
 * @param stopControllerNanos when to kill the controller, counted from the start of the trace
 */
public record Setup(
        Class<?> merpMain, SwitchKind switchKind, OptionalLong stopControllerNanos, List<SwitchRestart> restarts) {
    /** One that restarts no switch. */
    public Setup(Class<?> merpMain, SwitchKind switchKind, OptionalLong stopControllerNanos) {
        this(merpMain, switchKind, stopControllerNanos, List.of());
    }

    void checkIn(Network network) {
        for (SwitchRestart restart : restarts) {
            if (switchKind != SwitchKind.BMV2) {
                throw new InputException(
                        "--restart-switch needs --switch bmv2: Open vSwitch runs all switches in one process");
            }
            if (!network.switches().contains(restart.name())) {
                throw new InputException("--restart-switch: " + UserText.quote(restart.name()) + " is no switch; "
                        + UserText.suggest(restart.name(), network.switches()));
            }
        }
    }
}
