package org.merp.onos.driver;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.onosproject.cluster.ClusterService;
import org.onosproject.cluster.ControllerNode;
import org.onosproject.cluster.NodeId;
import org.onosproject.drivers.p4runtime.P4RuntimeHandshaker;
import org.onosproject.mastership.MastershipInfo;
import org.onosproject.mastership.MastershipService;
import org.onosproject.net.DeviceId;
import org.onosproject.net.MastershipRole;

/**
 * Gives each standby an election id of its own for a whole term. ONOS derives the id from a node's place among the
 * standbys, which changes within a term when one leaves or is promoted. A node then asks for an id that another's
 * stream still has, the switch closes its stream, and the other standbys wait 15 s for a master that cannot speak.
 */
public class SeatedHandshaker extends P4RuntimeHandshaker {
    /** The term in which this node last asked to be a device's master. ONOS makes a new handshaker for each call. */
    private static final Map<DeviceId, Long> CLAIMED_TERMS = new ConcurrentHashMap<>();

    @Override
    public void roleChanged(int preference, long session) {
        ClusterService cluster = handler().get(ClusterService.class);
        List<NodeId> nodes = cluster.getNodes().stream().map(ControllerNode::id).collect(Collectors.toList());
        super.roleChanged(preference == 0 ? 0 : seat(cluster.getLocalNode().id(), nodes), session);
        if (preference == 0) {
            CLAIMED_TERMS.put(data().deviceId(), session);
        }
    }

    /**
     * ONOS passes writes to a new master that has yet to ask the switch for the role. The switch refuses them, ONOS
     * calls this, and any answer but master makes the node give the device up. So a node that is late asks first.
     */
    @Override
    public MastershipRole getRole() {
        if (super.getRole() == MastershipRole.STANDBY) {
            DeviceId device = data().deviceId();
            NodeId local = handler().get(ClusterService.class).getLocalNode().id();
            MastershipInfo elected = handler().get(MastershipService.class).getMastershipFor(device);
            if (elected.getRole(local) == MastershipRole.MASTER
                    && !Objects.equals(CLAIMED_TERMS.get(device), elected.term())) {
                roleChanged(0, elected.term());
            }
        }
        return super.getRole();
    }

    /** From 1, and the same whatever the nodes' order. */
    private static int seat(NodeId local, Collection<NodeId> nodes) {
        return 1
                + (int) nodes.stream().filter(node -> node.compareTo(local) < 0).count();
    }
}
