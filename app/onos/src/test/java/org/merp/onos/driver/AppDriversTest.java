package org.merp.onos.driver;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.merp.dataplane.SwitchKind;
import org.merp.onos.lab.InProcessOnos;
import org.merp.onos.lab.ModelSwitches;
import org.merp.onos.lab.ServiceWiring;
import org.merp.onos.platform.OnosServices;
import org.onosproject.net.AbstractProjectableModel;
import org.onosproject.net.Device;
import org.onosproject.net.DeviceId;
import org.onosproject.net.device.DeviceHandshaker;
import org.onosproject.net.driver.Driver;
import org.onosproject.net.driver.DriverService;

class AppDriversTest {
    @Test
    void aDeviceUsesTheAppsClassesOnlyWhileItIsActive() {
        try (InProcessOnos lab = new InProcessOnos(SwitchKind.BMV2, 1)) {
            OnosServices onos = lab.first().onos();
            lab.first().deactivate();
            AbstractProjectableModel.setDriverService(null, ServiceWiring.partial(DriverService.class, new Object() {
                public Driver getDriver(DeviceId device) {
                    return onos.drivers.getDriver("merp-bmv2:org.merp.v1model");
                }
            }));
            Device device = onos.devices.getDevice(ModelSwitches.device("l1"));
            assertThat(device.as(DeviceHandshaker.class)).isExactlyInstanceOf(SeatedHandshaker.class);

            AppDrivers.install(onos);
            assertThat(device.as(DeviceHandshaker.class)).isExactlyInstanceOf(Bmv2Handshaker.class);
            assertThat(onos.drivers.getProviders())
                    .as("providers that would hold on to old classes")
                    .isEmpty();
        }
    }
}
