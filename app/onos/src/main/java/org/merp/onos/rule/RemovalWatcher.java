package org.merp.onos.rule;

import org.merp.onos.platform.OnosServices;
import org.merp.onos.platform.WorkerThread;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.device.DeviceEvent;
import org.onosproject.net.device.DeviceListener;

/**
 * Drops what the app has stored for a device that is removed. ONOS would keep it, and write it to the next switch with
 * that id, enrolled or not, and even after the app has gone.
 */
public final class RemovalWatcher implements AutoCloseable {
    private final OnosServices onos;
    private final DeviceListener listener;
    private final WorkerThread worker = new WorkerThread("removals");

    public RemovalWatcher(OnosServices onos, ApplicationId app) {
        this.onos = onos;
        listener = event -> {
            if (event.type() == DeviceEvent.Type.DEVICE_REMOVED) {
                worker.execute(() -> drop(app, event.subject().id()));
            }
        };
        onos.devices.addListener(listener);
    }

    @Override
    public void close() {
        onos.devices.removeListener(listener);
        worker.close();
    }

    private void drop(ApplicationId app, DeviceId device) {
        if (onos.devices.getDevice(device) == null) {
            RuleSweeper.dropStored(onos, app, device);
        }
    }
}
