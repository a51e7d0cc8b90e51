package org.merp.linux;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;

/**
 * The other end of a veth.
 *
 * @param index in its own namespace
 * @param namespace empty if this process cannot find or open it
 */
public record VethPeer(int index, Optional<NetworkNamespace> namespace) {
    private static final int RTM_GETLINK = 18;
    private static final int IFINFOMSG_BYTES = 16;
    private static final int IFLA_LINK = 5;
    private static final int IFLA_LINKINFO = 18;
    private static final int IFLA_LINK_NETNSID = 37;
    private static final int IFLA_INFO_KIND = 1;
    private static final ByteBuffer VETH = ByteBuffer.wrap("veth\0".getBytes(StandardCharsets.US_ASCII));

    /** Empty for any other kind of interface. */
    public static Optional<VethPeer> of(NetworkDevice device) {
        Map<Integer, ByteBuffer> link =
                Netlink.ask(RTM_GETLINK, Netlink.buffer(IFINFOMSG_BYTES).putInt(4, device.index()), IFINFOMSG_BYTES);
        if (!link.containsKey(IFLA_LINK)
                || !link.containsKey(IFLA_LINKINFO)
                || !VETH.equals(Netlink.attributes(link.get(IFLA_LINKINFO)).get(IFLA_INFO_KIND))) {
            return Optional.empty();
        }
        ByteBuffer id = link.get(IFLA_LINK_NETNSID);
        return Optional.of(new VethPeer(
                link.get(IFLA_LINK).getInt(0),
                id == null ? Optional.of(NetworkNamespace.OWN) : NetworkNamespace.withId(id.getInt(0))));
    }
}
