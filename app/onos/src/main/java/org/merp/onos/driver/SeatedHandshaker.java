package org.merp.onos.driver;

import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import org.onosproject.cluster.ClusterService;
import org.onosproject.cluster.ControllerNode;
import org.onosproject.cluster.NodeId;
import org.onosproject.drivers.p4runtime.P4RuntimeHandshaker;

/**
 * Gives each standby an election id of its own for a whole term. ONOS derives the id from a node's place among the
 * standbys, which changes within a term when one leaves or is promoted. A node then asks for an id that another's
 * stream still has, the switch closes its stream, and the other standbys wait 15 s for a master that cannot speak.
 */
public class SeatedHandshaker extends P4RuntimeHandshaker {
    @Override
    public void roleChanged(int preference, long session) {
        ClusterService cluster = handler().get(ClusterService.class);
        List<NodeId> nodes = cluster.getNodes().stream().map(ControllerNode::id).collect(Collectors.toList());
        super.roleChanged(preference == 0 ? 0 : seat(cluster.getLocalNode().id(), nodes), session);
    }

    /** From 1, and the same whatever the nodes' order. */
    static int seat(NodeId local, Collection<NodeId> nodes) {
        return 1
                + (int) nodes.stream().filter(node -> node.compareTo(local) < 0).count();
    }
}
