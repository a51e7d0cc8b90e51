package org.merp.onos.rule;

import com.google.common.collect.Streams;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.merp.onos.platform.OnosServices;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.Device;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowRuleStoreException;
import org.onosproject.net.meter.Meter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Removes every rule, group and meter of the app from the devices that this node is the master of. */
public final class RuleSweeper {
    private static final Logger LOG = LoggerFactory.getLogger(RuleSweeper.class);

    /** ONOS resets a meter in the background, and needs the pipeconf for it. */
    private static final long METER_MILLIS = 500;

    private RuleSweeper() {}

    /** Blocks until the devices have answered. What is stored for a device without a master is dropped. */
    public static void run(OnosServices onos, ApplicationId app) throws InterruptedException {
        for (Device device : onos.devices.getDevices()) {
            DeviceId id = device.id();
            if (!onos.devices.isAvailable(id)) {
                dropStored(onos, app, id);
            } else if (onos.mastership.isLocalMaster(id)) {
                try {
                    new DeviceRuleState(onos, app, id).audit(Map.of());
                    onos.flowRules.purgeFlowRules(id, app);
                } catch (ExecutionException | TimeoutException | DeviceNotReadyException failure) {
                    LOG.warn("the rules of {} may not all be gone: {}", id, failure.toString());
                }
            }
        }
        // ONOS keeps its meters through a restart, but not its devices.
        onos.meters.getAllMeters().stream()
                .map(Meter::deviceId)
                .distinct()
                .filter(id -> onos.devices.getDevice(id) == null)
                .forEach(id -> onos.meters.purgeMeters(id, app));
        Thread.sleep(METER_MILLIS);
    }

    /** For a device without a master, of whose rules ONOS can drop only all or none. */
    static void dropStored(OnosServices onos, ApplicationId app, DeviceId id) {
        onos.groups.purgeGroupEntries(id, app);
        onos.meters.purgeMeters(id, app);
        try {
            if (Streams.stream(onos.flowRules.getFlowEntries(id)).anyMatch(rule -> rule.appId() == app.id())) {
                onos.flowRules.purgeFlowRules(id);
            }
        } catch (FlowRuleStoreException noTable) {
            // In a cluster the read goes to the last master, which may already have dropped the device's table.
            LOG.debug("the stored rules of {} cannot be read", id, noTable);
        }
    }
}
