package org.merp.onos.platform;

import com.google.common.hash.Hashing;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.merp.dataplane.SwitchKind;
import org.onosproject.net.Device;
import org.onosproject.net.DeviceId;
import org.onosproject.net.config.basics.BasicDeviceConfig;

/** The devices that the app runs. The network configuration hands one over by naming its driver. */
public final class AppDevices {
    private AppDevices() {}

    /** Empty for a device that is not the app's. */
    public static Optional<SwitchKind> kindOf(OnosServices onos, DeviceId device) {
        BasicDeviceConfig config = onos.configuration.getConfig(device, BasicDeviceConfig.class);
        String driver = config == null ? null : config.driver();
        return Arrays.stream(SwitchKind.values())
                .filter(kind -> kind.driver().equals(driver))
                .findAny();
    }

    /** The app's devices that ONOS can reach, but for those that still have another program. */
    public static Map<DeviceId, SwitchKind> available(OnosServices onos) {
        Map<DeviceId, SwitchKind> kinds = new HashMap<>();
        for (Device device : onos.devices.getAvailableDevices()) {
            kindOf(onos, device.id())
                    .filter(kind -> !kind.hasFastPath() || !hasOtherProgram(onos, device.id()))
                    .ifPresent(kind -> kinds.put(device.id(), kind));
        }
        return kinds;
    }

    /** The number that stands for a device in probes and salts its hash, the same on every node. */
    public static long number(DeviceId device) {
        return Hashing.sha256().hashUnencodedChars(device.toString()).asLong();
    }

    private static boolean hasOtherProgram(OnosServices onos, DeviceId device) {
        return onos.pipeconfOf(device)
                .filter(pipeconf -> !pipeconf.id().startsWith("org.merp."))
                .isPresent();
    }
}
