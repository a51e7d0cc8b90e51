package org.merp.onos.driver;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.merp.dataplane.SwitchKind;
import org.merp.onos.platform.AppDevices;
import org.merp.onos.platform.OnosServices;
import org.onosproject.drivers.p4runtime.P4RuntimeDeviceDescriptionDiscovery;
import org.onosproject.drivers.p4runtime.P4RuntimeFlowRuleProgrammable;
import org.onosproject.drivers.p4runtime.P4RuntimeGroupProgrammable;
import org.onosproject.drivers.p4runtime.P4RuntimeMeterProgrammable;
import org.onosproject.drivers.p4runtime.P4RuntimePacketProgrammable;
import org.onosproject.drivers.p4runtime.P4RuntimeTableStatisticsDiscovery;
import org.onosproject.net.AbstractProjectableModel;
import org.onosproject.net.Device;
import org.onosproject.net.behaviour.PiPipelineProgrammable;
import org.onosproject.net.behaviour.TableStatisticsDiscovery;
import org.onosproject.net.device.DeviceDescriptionDiscovery;
import org.onosproject.net.device.DeviceHandshaker;
import org.onosproject.net.driver.Behaviour;
import org.onosproject.net.driver.DefaultDriver;
import org.onosproject.net.driver.DefaultDriverProvider;
import org.onosproject.net.driver.Driver;
import org.onosproject.net.flow.FlowRuleProgrammable;
import org.onosproject.net.group.GroupProgrammable;
import org.onosproject.net.meter.MeterProgrammable;
import org.onosproject.net.packet.PacketProgrammable;
import org.onosproject.net.pi.model.PiPipelineInterpreter;

/**
 * The app's drivers. ONOS goes on using a device's driver while the app is inactive, and logs errors if it is gone. So
 * they are never removed, only laid over: with the app's classes when it starts, and with ONOS's when it stops.
 */
public final class AppDrivers {
    /** Listed, not inherited: a node that restarts may load ONOS's bmv2 driver before its parent, and so lose it. */
    private static final Map<Class<? extends Behaviour>, Class<? extends Behaviour>> WHILE_INACTIVE = Map.of(
            DeviceDescriptionDiscovery.class, P4RuntimeDeviceDescriptionDiscovery.class,
            DeviceHandshaker.class, SeatedHandshaker.class,
            FlowRuleProgrammable.class, P4RuntimeFlowRuleProgrammable.class,
            GroupProgrammable.class, P4RuntimeGroupProgrammable.class,
            MeterProgrammable.class, P4RuntimeMeterProgrammable.class,
            PacketProgrammable.class, P4RuntimePacketProgrammable.class,
            TableStatisticsDiscovery.class, P4RuntimeTableStatisticsDiscovery.class);

    private static final Map<Class<? extends Behaviour>, Class<? extends Behaviour>> WHILE_ACTIVE = Map.of(
            DeviceHandshaker.class, Bmv2Handshaker.class,
            FlowRuleProgrammable.class, SerialTableAccess.class,
            PiPipelineInterpreter.class, PacketInterpreter.class,
            PiPipelineProgrammable.class, ProgramLoader.class);

    private AppDrivers() {}

    public static void install(OnosServices onos) {
        Map<Class<? extends Behaviour>, Class<? extends Behaviour>> behaviours = new HashMap<>(WHILE_INACTIVE);
        behaviours.putAll(WHILE_ACTIVE);
        layOver(onos, behaviours, Map.of(MeterProgrammable.class, RoundedMeters.class));
    }

    public static void retire(OnosServices onos) {
        layOver(onos, WHILE_INACTIVE, Map.of());
    }

    private static void layOver(
            OnosServices onos,
            Map<Class<? extends Behaviour>, Class<? extends Behaviour>> anyP4,
            Map<Class<? extends Behaviour>, Class<? extends Behaviour>> tofino) {
        DefaultDriverProvider provider = new DefaultDriverProvider();
        for (SwitchKind kind : SwitchKind.values()) {
            if (kind.hasFastPath()) {
                Map<Class<? extends Behaviour>, Class<? extends Behaviour>> p4 = new HashMap<>(anyP4);
                p4.putAll(kind == SwitchKind.TOFINO ? tofino : Map.of());
                provider.addDriver(driver(kind.driver(), List.of(), p4));
                // ONOS would merge this one from the driver and the pipeconf once, and keep it through an upgrade.
                provider.addDriver(
                        driver(kind.driver() + ":" + AppPipeconfs.of(kind).id(), List.of(), p4));
            } else {
                // The ovs driver would have ONOS register a million MPLS labels for each port.
                provider.addDriver(driver(kind.driver(), List.of(onos.drivers.getDriver("default")), Map.of()));
            }
        }
        onos.drivers.registerProvider(provider);
        provider.removeDrivers(provider.getDrivers());
        onos.drivers.unregisterProvider(provider);
        for (Device device : onos.devices.getDevices()) {
            if (AppDevices.kindOf(onos, device.id()).isPresent()) {
                unbind(device);
            }
        }
    }

    private static Driver driver(
            String name, List<Driver> parents, Map<Class<? extends Behaviour>, Class<? extends Behaviour>> behaviours) {
        // Other apps' requests for packets stay in an OpenFlow switch, under the app's rules, and work once those are
        // gone. The P4 program has no table for them. BMv2 can change a row's action without a gap.
        Map<String, String> properties =
                Map.of("supportPacketRequest", String.valueOf(!parents.isEmpty()), "tableDeleteBeforeUpdate", "false");
        return new DefaultDriver(name, parents, "MERP", name, "1", behaviours, properties);
    }

    /** A device keeps the driver that it first looked up, and ONOS offers no way to make it look again. */
    private static void unbind(Device device) {
        try {
            java.lang.reflect.Field driver = AbstractProjectableModel.class.getDeclaredField("driver");
            driver.setAccessible(true);
            driver.set(device, null);
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException("this is not ONOS 2.7", failure);
        }
    }
}
