package org.merp.linux;

import com.sun.jna.LastErrorException;
import com.sun.jna.Memory;
import java.io.IOException;
import java.util.Locale;

/** Work that an interface may take off the kernel. Each has the name that {@code ethtool -K} gives it. */
public enum Offload {
    TX(0x16),
    RX(0x14),
    TSO(0x1e),
    GSO(0x23),
    GRO(0x2b);

    private static final int EPERM = 1;

    /** The ethtool request that reads it. The next one writes it. */
    private final int request;

    Offload(int request) {
        this.request = request;
    }

    public boolean isOn(NetworkDevice device) {
        try {
            return exchange(device, request, 0) != 0;
        } catch (LastErrorException unsupported) {
            return false;
        }
    }

    /** One that the driver has fixed stays as it is. */
    public void set(NetworkDevice device, boolean on) throws IOException {
        try {
            exchange(device, request + 1, on ? 1 : 0);
        } catch (LastErrorException refused) {
            if (refused.getErrorCode() == EPERM) {
                throw new IOException("changing " + device.name() + " needs root; use sudo", refused);
            }
        }
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    private static int exchange(NetworkDevice device, int request, int value) {
        try (Memory message = new Memory(8)) {
            message.setInt(0, request);
            message.setInt(4, value);
            device.ethtool(message);
            return message.getInt(4);
        }
    }
}
