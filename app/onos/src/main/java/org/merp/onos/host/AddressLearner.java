package org.merp.onos.host;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.merp.control.packet.ParsedFrame;
import org.merp.onos.platform.OnosServices;
import org.merp.onos.platform.WorkerThread;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MacAddress;
import org.onlab.packet.VlanId;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.Host;
import org.onosproject.net.HostId;
import org.onosproject.net.HostLocation;
import org.onosproject.net.host.DefaultHostDescription;
import org.onosproject.net.host.HostProvider;
import org.onosproject.net.host.HostProviderService;
import org.onosproject.net.provider.AbstractProvider;
import org.onosproject.net.provider.ProviderId;

/**
 * Learns a host's address from its IPv4 packets. ONOS's provider reads addresses only from ARP, which a host with
 * static entries never sends, and the app's routes go by address.
 */
public final class AddressLearner extends AbstractProvider implements HostProvider, AutoCloseable {
    /** A gateway sends from any number of addresses, and each costs a route in every switch. */
    private static final int MOST_ADDRESSES = 16;

    private static final Set<IpPrefix> NO_HOSTS =
            Set.of(IpPrefix.valueOf("0.0.0.0/8"), IpPrefix.valueOf("127.0.0.0/8"), IpPrefix.valueOf("224.0.0.0/3"));

    private final OnosServices onos;
    private final HostProviderService provided;
    private final WorkerThread worker = new WorkerThread("hosts");

    /** The latest at each port, so a flood takes no room. */
    private final Map<ConnectPoint, ParsedFrame.Traffic> waiting = new ConcurrentHashMap<>();

    public AddressLearner(OnosServices onos) {
        super(new ProviderId("merp", "org.merp"));
        this.onos = onos;
        provided = onos.hostProviders.register(this);
    }

    /** A packet came in at a port of one of the app's devices. It never blocks. */
    public void heard(ParsedFrame.Traffic packet, ConnectPoint at) {
        if (isNobodys(packet) && waiting.put(at, packet) == null) {
            worker.execute(() -> learn(waiting.remove(at), at));
        }
    }

    @Override
    public void triggerProbe(Host host) {}

    @Override
    public void close() {
        worker.close();
        onos.hostProviders.unregister(this);
    }

    /** So a host cannot take another's address merely by sending from it. */
    private boolean isNobodys(ParsedFrame.Traffic packet) {
        return onos.hosts.getHostsByIp(IpAddress.valueOf(packet.sourceIp())).stream()
                .allMatch(host -> host.locations().isEmpty());
    }

    private void learn(ParsedFrame.Traffic packet, ConnectPoint at) {
        Ip4Address ip = Ip4Address.valueOf(packet.sourceIp());
        MacAddress mac = MacAddress.valueOf(packet.sourceMac());
        HostId id = HostId.hostId(mac);
        Host known = onos.hosts.getHost(id);
        boolean isHosts =
                !mac.isMulticast() && !mac.isBroadcast() && NO_HOSTS.stream().noneMatch(not -> not.contains(ip));
        if (isHosts
                && !at.port().isLogical()
                && onos.links.getLinks(at).isEmpty()
                && (known == null || known.ipAddresses().size() < MOST_ADDRESSES)) {
            HostLocation location = new HostLocation(at, System.currentTimeMillis());
            provided.hostDetected(id, new DefaultHostDescription(mac, VlanId.NONE, location, ip), false);
        }
    }
}
