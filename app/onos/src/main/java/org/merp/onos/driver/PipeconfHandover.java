package org.merp.onos.driver;

import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.merp.dataplane.SwitchKind;
import org.merp.onos.platform.AppDevices;
import org.merp.onos.platform.OnosServices;
import org.merp.onos.platform.WorkerThread;
import org.onosproject.cluster.NodeId;
import org.onosproject.net.Device;
import org.onosproject.net.DeviceId;
import org.onosproject.net.config.basics.BasicDeviceConfig;
import org.onosproject.net.config.basics.DeviceAnnotationConfig;
import org.onosproject.net.pi.model.PiPipeconfId;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Moves a P4 device between the app's program and another. ONOS binds a device to a pipeconf once and for ever,
 * whatever its configuration says later. So the binding is dropped and the device removed, and ONOS connects it anew.
 */
public final class PipeconfHandover implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PipeconfHandover.class);

    /** An annotation, which {@code merp onos enrol} sets: the driver and pipeconf that the device had before. */
    private static final String BEFORE = "merpBefore";

    /** An annotation: the app's driver, while the device has been given back. */
    private static final String GIVEN_BACK = "merpGivenBack";

    private static final long PERIOD_MILLIS = 1000;

    private final OnosServices onos;
    private final WorkerThread worker = new WorkerThread("handover");

    /** Takes again the devices that were given back. */
    public PipeconfHandover(OnosServices onos) {
        this.onos = onos;
        worker.execute(() -> onos.devices.getDevices().forEach(device -> takeAgain(device.id())));
        worker.repeat(PERIOD_MILLIS, () -> onos.devices.getDevices().forEach(device -> rebind(onos, device.id())));
        worker.repeat(PERIOD_MILLIS, this::unbindRemoved);
    }

    /** Gives this node's devices that had another program before they were enrolled back to it. */
    public static void giveBack(OnosServices onos) {
        for (Device device : onos.devices.getDevices()) {
            DeviceId id = device.id();
            List<String> before = Splitter.on(' ').splitToList(annotation(onos, id, BEFORE));
            if (before.size() == 2 && isEnrolled(onos, id) && isThisNodes(onos, id)) {
                BasicDeviceConfig basic = onos.configuration.getConfig(id, BasicDeviceConfig.class);
                onos.configuration
                        .getConfig(id, DeviceAnnotationConfig.class)
                        .annotation(GIVEN_BACK, basic.driver())
                        .apply();
                configure(basic, before.get(0), before.get(1));
                release(onos, id);
            }
        }
    }

    @Override
    public void close() {
        worker.close();
    }

    private void takeAgain(DeviceId device) {
        String driver = annotation(onos, device, GIVEN_BACK);
        BasicDeviceConfig basic = onos.configuration.getConfig(device, BasicDeviceConfig.class);
        if (!driver.isEmpty() && basic != null) {
            boolean isTofino = driver.equals(SwitchKind.TOFINO.driver());
            configure(basic, driver, (isTofino ? AppPipeconfs.TNA : AppPipeconfs.V1MODEL).id());
            onos.configuration
                    .getConfig(device, DeviceAnnotationConfig.class)
                    .annotation(GIVEN_BACK)
                    .apply();
        }
    }

    /** The next switch with a removed device's id would else start with the app's program, and have to change it. */
    private void unbindRemoved() {
        Set<DeviceId> bound = new HashSet<>(onos.bindings.getDevices(AppPipeconfs.V1MODEL));
        bound.addAll(onos.bindings.getDevices(AppPipeconfs.TNA));
        PipeconfBindingCache.retain(bound);
        for (DeviceId device : bound) {
            if (onos.devices.getDevice(device) == null
                    && onos.configuration.getConfig(device, BasicDeviceConfig.class) == null) {
                onos.bindings.removeBinding(device);
                PipeconfBindingCache.forget(device);
            }
        }
    }

    private static void rebind(OnosServices onos, DeviceId device) {
        BasicDeviceConfig basic = onos.configuration.getConfig(device, BasicDeviceConfig.class);
        if (basic == null || basic.managementAddress() == null) {
            return;
        }
        PiPipeconfId named = Strings.isNullOrEmpty(basic.pipeconf()) ? null : new PiPipeconfId(basic.pipeconf());
        boolean wantsProgram = isEnrolled(onos, device) || AppPipeconfs.isOurs(named);
        if (!wantsProgram) {
            PipeconfBindingCache.forget(device);
        }
        PiPipeconfId bound = onos.pipeconfOf(device).orElse(null);
        // Removing an enrolled device that names another pipeconf would only bring it back with that one.
        boolean differs =
                wantsProgram ? AppPipeconfs.isOurs(named) && !named.equals(bound) : AppPipeconfs.isOurs(bound);
        if (bound != null && differs && isThisNodes(onos, device)) {
            release(onos, device);
        }
    }

    private static void release(OnosServices onos, DeviceId device) {
        LOG.info("{} changes its program, and will connect again", device);
        onos.flowRules.purgeFlowRules(device);
        onos.groups.purgeGroupEntries(device);
        onos.meters.purgeMeters(device);
        onos.bindings.removeBinding(device);
        PipeconfBindingCache.forget(device);
        onos.deviceAdmin.removeDevice(device);
    }

    private static void configure(BasicDeviceConfig basic, String driver, String pipeconf) {
        basic.driver(driver).pipeconf(pipeconf.isEmpty() ? null : pipeconf).apply();
    }

    private static boolean isEnrolled(OnosServices onos, DeviceId device) {
        return AppDevices.kindOf(onos, device).filter(SwitchKind::hasFastPath).isPresent();
    }

    private static boolean isThisNodes(OnosServices onos, DeviceId device) {
        NodeId master = onos.mastership.getMasterFor(device);
        return master == null || master.equals(onos.cluster.getLocalNode().id());
    }

    private static String annotation(OnosServices onos, DeviceId device, String key) {
        DeviceAnnotationConfig config = onos.configuration.getConfig(device, DeviceAnnotationConfig.class);
        return config == null ? "" : Objects.toString(config.annotations().get(key), "");
    }
}
