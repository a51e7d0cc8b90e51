package org.merp.core.flow;

/** The three strict-priority queues of a port, and the DSCP (from the local-use pool) that selects each. */
public enum Priority {
    HIGH(43),
    MIDDLE(27),
    LOW(11);

    /** Marks a control packet that an OpenFlow switch queues high and copies to the controller. */
    public static final int REPORT_DSCP = 47;

    private final int dscp;

    Priority(int dscp) {
        this.dscp = dscp;
    }

    public int dscp() {
        return dscp;
    }
}
