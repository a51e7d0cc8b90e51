package org.merp.onos.driver;

import java.util.List;
import java.util.stream.Collectors;
import org.merp.dataplane.SwitchKind;
import org.merp.onos.platform.AppDevices;
import org.merp.onos.platform.OnosServices;
import org.merp.onos.platform.WorkerThread;
import org.onosproject.net.Device;
import org.onosproject.net.DeviceId;
import org.onosproject.net.Port;
import org.onosproject.net.PortNumber;
import org.onosproject.net.device.PortStatistics;
import org.onosproject.net.driver.DriverHandler;

/**
 * Gives ONOS port statistics for the P4 switches that this node is the master of. ONOS would poll a driver's behaviour
 * itself, but would go on, and log errors, once the app and its classes are gone.
 */
public final class PortStatisticsPoller implements AutoCloseable {
    /** As ONOS polls OpenFlow switches. */
    private static final long PERIOD_MILLIS = 5000;

    private final OnosServices onos;
    private final WorkerThread worker = new WorkerThread("port-statistics");

    public PortStatisticsPoller(OnosServices onos) {
        this.onos = onos;
        worker.repeat(
                PERIOD_MILLIS,
                () -> AppDevices.available(onos).forEach((device, kind) -> {
                    if (kind.hasFastPath() && onos.mastership.isLocalMaster(device)) {
                        poll(device, kind);
                    }
                }));
    }

    @Override
    public void close() {
        worker.close();
    }

    private void poll(DeviceId id, SwitchKind kind) {
        Device device = onos.devices.getDevice(id);
        if (device == null || onos.pipeconfs.getPipeconf(id).isEmpty()) {
            return;
        }
        DriverHandler handler = onos.deviceDrivers.createHandler(id);
        PortCounterReader counters = new PortCounterReader();
        counters.setData(handler.data());
        counters.setHandler(handler);
        List<PortNumber> ports = onos.devices.getPorts(id).stream()
                .map(Port::number)
                .filter(port -> !port.isLogical() && port.toLong() < kind.portLimit)
                .collect(Collectors.toList());
        List<PortStatistics> statistics = counters.read(ports);
        if (!statistics.isEmpty()) {
            onos.deviceStore.updatePortStatistics(device.providerId(), id, statistics);
        }
    }
}
