package org.merp.testbed.agent;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.merp.testbed.traffic.EmulatedHost;

/** The network's controller, as the agent needs it. */
interface ControllerHandle {
    /** Returns once the network can carry traffic. */
    void awaitNetwork(AgentJob job, List<EmulatedHost> stations) throws IOException;

    /** Waits a while for the controller to have no flow, and notes its counters. */
    void traceBegins() throws IOException;

    /** Its counters since the trace began. Empty if it has not lasted. */
    Map<String, Long> traceEnded() throws IOException;
}
