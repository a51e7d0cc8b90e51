package org.merp.testbed.traffic;

/** A way to carry transfers between the hosts, each of which has one thread. It lasts as long as the process. */
public interface TraceTransport {
    /** Hands the flow to its source's thread and returns at once. The delivery learns how it went. */
    void start(FlowDelivery delivery);
}
