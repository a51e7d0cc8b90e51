package org.merp.onos.platform;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.onosproject.app.ApplicationService;
import org.onosproject.cfg.ComponentConfigService;
import org.onosproject.cluster.ClusterMetadataService;
import org.onosproject.cluster.ClusterService;
import org.onosproject.cluster.LeadershipService;
import org.onosproject.core.CoreService;
import org.onosproject.mastership.MastershipService;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.config.NetworkConfigService;
import org.onosproject.net.device.DeviceAdminService;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.device.DeviceStore;
import org.onosproject.net.driver.DriverAdminService;
import org.onosproject.net.driver.DriverService;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.flow.FlowRuleStore;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.group.GroupService;
import org.onosproject.net.group.GroupStore;
import org.onosproject.net.host.HostProviderRegistry;
import org.onosproject.net.host.HostService;
import org.onosproject.net.link.LinkProviderRegistry;
import org.onosproject.net.link.LinkService;
import org.onosproject.net.meter.MeterStore;
import org.onosproject.net.packet.DefaultOutboundPacket;
import org.onosproject.net.packet.PacketService;
import org.onosproject.net.pi.model.PiPipeconfId;
import org.onosproject.net.pi.service.PiPipeconfMappingStore;
import org.onosproject.net.pi.service.PiPipeconfService;
import org.onosproject.store.cluster.messaging.ClusterCommunicationService;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The services of ONOS that the app uses. It is active only while all of them are. */
@Component(service = OnosServices.class)
public final class OnosServices {
    @Reference
    public ApplicationService applications;

    @Reference
    public ClusterCommunicationService messages;

    @Reference
    public ClusterMetadataService metadata;

    @Reference
    public ClusterService cluster;

    @Reference
    public ComponentConfigService properties;

    @Reference
    public CoreService core;

    @Reference
    public DeviceService devices;

    @Reference
    public DeviceAdminService deviceAdmin;

    @Reference
    public DeviceStore deviceStore;

    @Reference
    public DriverAdminService drivers;

    @Reference
    public DriverService deviceDrivers;

    @Reference
    public FlowRuleService flowRules;

    @Reference
    public FlowRuleStore flowRuleStore;

    @Reference
    public GroupService groups;

    @Reference
    public GroupStore groupStore;

    @Reference
    public HostProviderRegistry hostProviders;

    @Reference
    public HostService hosts;

    @Reference
    public LeadershipService leadership;

    @Reference
    public LinkProviderRegistry linkProviders;

    @Reference
    public LinkService links;

    @Reference
    public MastershipService mastership;

    /** The meter service picks a meter's index itself, but the P4 program fixes it. Its store takes one. */
    @Reference
    public MeterStore meters;

    @Reference
    public NetworkConfigService configuration;

    @Reference
    public PacketService packets;

    @Reference
    public PiPipeconfMappingStore bindings;

    @Reference
    public PiPipeconfService pipeconfs;

    /** The pipeconf that a device is bound to. */
    @SuppressWarnings("deprecation") // Its successor forgets a pipeconf that is not registered at the moment.
    public Optional<PiPipeconfId> pipeconfOf(DeviceId device) {
        return pipeconfs.ofDevice(device);
    }

    /** Sends a frame out of a port, whichever node is the device's master. */
    public void emit(DeviceId device, PortNumber port, byte[] frame) {
        TrafficTreatment output =
                DefaultTrafficTreatment.builder().setOutput(port).build();
        packets.emit(new DefaultOutboundPacket(device, output, ByteBuffer.wrap(frame)));
    }
}
