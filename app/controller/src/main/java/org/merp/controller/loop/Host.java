package org.merp.controller.loop;

import com.google.common.net.InetAddresses;

/** A host, and the switch port that it is attached to. */
public record Host(int ip, long mac, String switchName, int port) {
    /** Its name in the network: its address, dotted. */
    public String name() {
        return InetAddresses.fromInteger(ip).getHostAddress();
    }
}
