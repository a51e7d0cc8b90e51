package org.merp.onos.rule;

import org.merp.dataplane.SwitchKind;
import org.merp.dataplane.openflow.OpenFlowTables;
import org.onlab.packet.Ethernet;
import org.onlab.packet.IPv4;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.IndexTableId;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.criteria.EthTypeCriterion;
import org.onosproject.net.flow.criteria.IPProtocolCriterion;
import org.onosproject.net.flow.criteria.UdpPortCriterion;

/** Tells which of other apps' rules can take packets from the app's. */
final class ShadowingRules {
    /** Lower ports are those of services such as DHCP, whose packets an app may well ask for. */
    private static final int FIRST_USER_PORT = 1024;

    private ShadowingRules() {}

    static boolean shadows(FlowRule other, SwitchKind kind) {
        if (kind.hasFastPath() || !(other.table() instanceof IndexTableId)) {
            return true;
        }
        int table = ((IndexTableId) other.table()).id();
        if (table != 0) {
            return table <= OpenFlowTables.COPY;
        }
        TrafficSelector match = other.selector();
        return (other.priority() >= OpenFlowTables.SHARED_ARP_PRIORITY && takes(match, Ethernet.TYPE_ARP))
                || (other.priority() >= OpenFlowTables.SHARED_IPV4_PRIORITY
                        && takes(match, Ethernet.TYPE_IPV4)
                        && takesUdp(match));
    }

    private static boolean takes(TrafficSelector match, short etherType) {
        EthTypeCriterion type = (EthTypeCriterion) match.getCriterion(Criterion.Type.ETH_TYPE);
        return type == null || type.ethType().toShort() == etherType;
    }

    private static boolean takesUdp(TrafficSelector match) {
        IPProtocolCriterion protocol = (IPProtocolCriterion) match.getCriterion(Criterion.Type.IP_PROTO);
        return (protocol == null || protocol.protocol() == IPv4.PROTOCOL_UDP)
                && match.criteria().stream()
                        .filter(UdpPortCriterion.class::isInstance)
                        .allMatch(port -> ((UdpPortCriterion) port).udpPort().toInt() >= FIRST_USER_PORT);
    }
}
