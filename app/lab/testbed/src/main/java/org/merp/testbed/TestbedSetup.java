package org.merp.testbed;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.merp.core.network.Network;
import org.merp.dataplane.SwitchKind;
import org.merp.experiment.InputException;
import org.merp.onosclient.OnosRest;
import org.merp.text.UserText;

/**
 * What a testbed needs to know besides its scenario.
 *
 * @param merpMain the class of the {@code merp} command, which runs the controller
 * @param stopControllerNanos when to kill the controller, counted from the start of the trace
 * @param onos the ONOS that controls the network, in place of the embedded controller
 * @param web where the embedded controller's page must be served, if the user has said
 * @param http whether HTTP clients fetch the flows from nginx, which under MERP is through proxies
 */
public record TestbedSetup(
        Class<?> merpMain,
        SwitchKind switchKind,
        OptionalLong stopControllerNanos,
        List<SwitchRestart> restarts,
        Optional<OnosRest> onos,
        OtherShare otherShare,
        Optional<InetSocketAddress> web,
        boolean http) {
    /** One whose links are shared equally between MERP and other traffic, and whose page may be anywhere. */
    public TestbedSetup(
            Class<?> merpMain,
            SwitchKind switchKind,
            OptionalLong stopControllerNanos,
            List<SwitchRestart> restarts,
            Optional<OnosRest> onos) {
        this(merpMain, switchKind, stopControllerNanos, restarts, onos, OtherShare.HALF, Optional.empty(), false);
    }

    /** One with the embedded controller and no faults. */
    public TestbedSetup(Class<?> merpMain, SwitchKind switchKind) {
        this(merpMain, switchKind, OptionalLong.empty(), List.of(), Optional.empty());
    }

    public TestbedSetup withOtherShare(OtherShare share) {
        return new TestbedSetup(merpMain, switchKind, stopControllerNanos, restarts, onos, share, web, http);
    }

    void checkIn(Network network) {
        if (onos.isPresent() && stopControllerNanos.isPresent()) {
            throw new InputException(
                    "--stop-controller only kills the embedded controller; stop an ONOS node yourself");
        }
        if (onos.isPresent() && web.isPresent()) {
            throw new InputException("--web is for the embedded controller; ONOS serves the page at /onos/merp/");
        }
        for (SwitchRestart restart : restarts) {
            if (!switchKind.hasFastPath()) {
                throw new InputException(
                        "--restart-switch needs --switch bmv2 or linux: Open vSwitch is not started again");
            }
            if (!network.switches().contains(restart.name())) {
                throw new InputException("--restart-switch: " + UserText.quote(restart.name()) + " is no switch; "
                        + UserText.suggest(restart.name(), network.switches()));
            }
        }
    }
}
