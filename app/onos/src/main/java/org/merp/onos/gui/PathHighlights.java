package org.merp.onos.gui;

import java.util.List;
import org.merp.inspect.answer.FlowAnswer;
import org.onlab.packet.IpAddress;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;
import org.onosproject.net.Host;
import org.onosproject.net.Link;
import org.onosproject.net.PortNumber;
import org.onosproject.net.host.HostService;
import org.onosproject.net.link.LinkService;
import org.onosproject.ui.topo.DeviceHighlight;
import org.onosproject.ui.topo.Highlights;
import org.onosproject.ui.topo.HostHighlight;
import org.onosproject.ui.topo.LinkHighlight;
import org.onosproject.ui.topo.TopoUtils;

/** A flow's path in ONOS's topology view. Each link is labelled with the flow's place on it. Single use. */
final class PathHighlights {
    private final LinkService links;
    private final HostService hosts;
    private final Highlights highlights = new Highlights();

    PathHighlights(LinkService links, HostService hosts) {
        this.links = links;
        this.hosts = hosts;
    }

    /** Takes the answer for one flow, in which hosts are addresses and switches are device ids. */
    Highlights of(FlowAnswer flow) {
        List<FlowAnswer.Hop> hops = flow.hops;
        for (int i = 0; i < hops.size(); i++) {
            FlowAnswer.Hop hop = hops.get(i);
            if (i == 0) {
                addHost(hop.fromNode, hop);
            } else {
                DeviceId device = DeviceId.deviceId(hop.fromNode);
                highlights.add(new DeviceHighlight(device.toString()));
                if (i == hops.size() - 1) {
                    addHost(hop.toNode, hop);
                } else {
                    addCable(new ConnectPoint(device, PortNumber.portNumber(hop.fromPort)), hop);
                }
            }
        }
        return hops.isEmpty() ? highlights : highlights.subdueAllElse(Highlights.Amount.MINIMALLY);
    }

    private void addHost(String address, FlowAnswer.Hop hop) {
        for (Host host : hosts.getHostsByIp(IpAddress.valueOf(address))) {
            highlights.add(new HostHighlight(host.id().toString()));
            addLink(
                    host.id() + "/0-" + host.location().deviceId() + "/"
                            + host.location().port(),
                    hop);
        }
    }

    private void addCable(ConnectPoint from, FlowAnswer.Hop hop) {
        for (Link link : links.getEgressLinks(from)) {
            addLink(TopoUtils.compactLinkString(link), hop);
        }
    }

    private void addLink(String id, FlowAnswer.Hop hop) {
        highlights.add(
                new LinkHighlight(id, LinkHighlight.Flavor.PRIMARY_HIGHLIGHT).setLabel(hop.place + " of " + hop.flows));
    }
}
