package org.merp.control.loop;

import java.util.ArrayList;
import java.util.List;

/** All the working links and the hosts of a network, as a platform such as ONOS knows them. */
public final class TopologySnapshot {
    static final class Cable {
        final String fromSwitch;
        final int fromPort;
        final String toSwitch;
        final int toPort;

        private Cable(String fromSwitch, int fromPort, String toSwitch, int toPort) {
            this.fromSwitch = fromSwitch;
            this.fromPort = fromPort;
            this.toSwitch = toSwitch;
            this.toPort = toPort;
        }
    }

    private final List<Cable> cables = new ArrayList<>();
    private final List<AttachedHost> hosts = new ArrayList<>();

    /** One direction of a cable, which is used only if both work. */
    public void addLink(String fromSwitch, int fromPort, String toSwitch, int toPort) {
        cables.add(new Cable(fromSwitch, fromPort, toSwitch, toPort));
    }

    public void addHost(AttachedHost host) {
        hosts.add(host);
    }

    List<Cable> cables() {
        return cables;
    }

    List<AttachedHost> hosts() {
        return hosts;
    }
}
