package org.merp.onos.driver;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.onosproject.net.MastershipRole;
import org.onosproject.net.behaviour.PiPipelineProgrammable;
import org.onosproject.net.device.DeviceAgentEvent;
import org.onosproject.net.pi.model.PiPipeconf;
import org.onosproject.net.pi.service.PiPipeconfService;
import org.onosproject.net.resource.ResourceAdminService;
import org.onosproject.net.resource.Resources;
import org.onosproject.p4runtime.api.P4RuntimeController;

/**
 * Keeps a BMv2's mastership from flapping. ONOS repeats a master's election id, BMv2 does not answer a repeated one,
 * and ONOS gives up a role that is not answered. So the role is confirmed from what the session last heard.
 */
public final class Bmv2Handshaker extends SeatedHandshaker {
    /** Time for a real answer to come, and past the second in which ONOS would drop a repeated one. */
    private static final Executor LATER = CompletableFuture.delayedExecutor(1500, TimeUnit.MILLISECONDS);

    @Override
    public void roleChanged(int preference, long session) {
        super.roleChanged(preference, session);
        if (preference == 0) {
            // ONOS logs an error for each configured port that comes up before the device is registered.
            handler()
                    .get(ResourceAdminService.class)
                    .register(Resources.discrete(data().deviceId()).resource());
            LATER.execute(this::confirm);
        }
    }

    /**
     * ONOS would take a BMv2 for available as soon as it answers, program or none. A write or a packet that meets the
     * program while it is being loaded crashes the switch.
     */
    @Override
    public CompletableFuture<Boolean> probeAvailability() {
        Optional<PiPipeconf> pipeconf = handler().get(PiPipeconfService.class).getPipeconf(data().deviceId());
        return super.probeAvailability()
                .thenCompose(answers -> answers && pipeconf.isPresent()
                        ? handler().behaviour(PiPipelineProgrammable.class).isPipeconfSet(pipeconf.get())
                        : CompletableFuture.completedFuture(answers));
    }

    /** The listener to tell may have been added by an earlier version of the app, so only the controller knows it. */
    private void confirm() {
        if (!hasConnection() || getRole() != MastershipRole.MASTER) {
            return;
        }
        P4RuntimeController controller = handler().get(P4RuntimeController.class);
        try {
            controller
                    .getClass()
                    .getMethod("postEvent", DeviceAgentEvent.class)
                    .invoke(controller, new DeviceAgentEvent(DeviceAgentEvent.Type.ROLE_MASTER, deviceId));
        } catch (ReflectiveOperationException failure) {
            log.warn("cannot confirm the mastership of {}", deviceId, failure);
        }
    }
}
