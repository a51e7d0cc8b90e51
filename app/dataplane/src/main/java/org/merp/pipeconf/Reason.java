package org.merp.pipeconf;

/** Why a packet came to the controller. It always comes as the switch received it. */
public enum Reason {
    /** An LLDP or BDDP frame. It is not forwarded, and not metered. */
    PROBE(0),
    /** A copy of a known host's forwarded report. */
    REPORT(1),
    /** A copy of a forwarded packet that came by no trunk, and is ARP or from no known host. */
    STRANGER(2),
    /** An ARP or IPv4 packet that has no route, and so is not forwarded. */
    UNROUTED(3),
    /** No packet: the port has gone down. BMv2 never sends this or the next, but the Linux switch does. */
    PORT_DOWN(4),
    /** No packet: the port is up again. */
    PORT_UP(5);

    private final int code;

    Reason(int code) {
        this.code = code;
    }

    /** The value in a packet-in, which is also the cell of the copy meter. */
    public int code() {
        return code;
    }
}
