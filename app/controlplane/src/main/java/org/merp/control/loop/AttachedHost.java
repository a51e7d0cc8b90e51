package org.merp.control.loop;

import com.google.common.net.InetAddresses;
import java.util.List;
import org.merp.dataplane.ComparedByValue;

/** A host, and the switch port that it is attached to. */
public final class AttachedHost extends ComparedByValue {
    private final int ip;
    private final long mac;
    private final String switchName;
    private final int port;

    public AttachedHost(int ip, long mac, String switchName, int port) {
        this.ip = ip;
        this.mac = mac;
        this.switchName = switchName;
        this.port = port;
    }

    public int ip() {
        return ip;
    }

    public long mac() {
        return mac;
    }

    public String switchName() {
        return switchName;
    }

    public int port() {
        return port;
    }

    /** Its name in the network: its address, dotted. */
    public String name() {
        return InetAddresses.fromInteger(ip).getHostAddress();
    }

    @Override
    protected List<Object> values() {
        return List.of(ip, mac, switchName, port);
    }
}
