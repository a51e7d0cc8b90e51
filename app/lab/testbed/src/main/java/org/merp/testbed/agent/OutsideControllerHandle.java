package org.merp.testbed.agent;

import com.fasterxml.jackson.core.type.TypeReference;
import java.io.IOException;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import org.merp.testbed.sandbox.SandboxJson;
import org.merp.testbed.sandbox.SandboxPlan;
import org.merp.testbed.sandbox.SandboxSockets;
import org.merp.testbed.traffic.EmulatedHost;

/**
 * A controller outside the sandbox, for which the {@code merp} command speaks. Each step is a connection that sends
 * the step in JSON, and gets counters once the step has been dealt with.
 */
public final class OutsideControllerHandle implements ControllerHandle {
    /** How far the agent has come. */
    public enum Step {
        NETWORK_BUILT,
        TRACE_BEGINS,
        TRACE_ENDED
    }

    OutsideControllerHandle() {}

    @Override
    public void awaitNetwork(AgentJob job, List<EmulatedHost> stations) throws IOException {
        tell(Step.NETWORK_BUILT);
    }

    @Override
    public void traceBegins() throws IOException {
        tell(Step.TRACE_BEGINS);
    }

    @Override
    public Map<String, Long> traceEnded() throws IOException {
        return tell(Step.TRACE_ENDED);
    }

    private static Map<String, Long> tell(Step step) throws IOException {
        try (Socket command = new Socket()) {
            command.connect(SandboxSockets.loopback(SandboxPlan.OUTSIDE_CONTROLLER_PORT));
            command.getOutputStream().write(SandboxJson.MAPPER.writeValueAsBytes(step));
            command.shutdownOutput();
            byte[] answer = command.getInputStream().readAllBytes();
            if (answer.length == 0) {
                // The command has given up. It is ending the sandbox, and says why itself.
                System.exit(1);
            }
            return SandboxJson.MAPPER.readValue(answer, new TypeReference<>() {});
        }
    }
}
