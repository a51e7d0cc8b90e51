package org.merp.control.device;

import java.util.List;
import java.util.Map;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.inspect.answer.Problem;

/** What a protocol's adapter tells the control loop. Any thread may call, and no call blocks. */
public interface SwitchEvents {
    /**
     * The first event of a connection. It supersedes any earlier connection of the same switch.
     *
     * @param installed what the switch holds already
     */
    void connected(Switch source, List<SwitchPort> ports, List<SwitchEntry> installed);

    /**
     * A switch that the adapter dials, the problem's subject, cannot be connected to. That stands until it is. The
     * adapter has logged it.
     */
    default void unreachable(Problem problem) {}

    void portChanged(Switch source, SwitchPort port);

    /**
     * A frame for the controller came in at a port.
     *
     * @param forwarded whether this is only a copy of a packet that the switch has sent on
     */
    void received(Switch source, int port, byte[] frame, boolean forwarded);

    /** The bytes of whole frames that each port had sent, since any fixed time, when the switch was last asked. */
    default void counted(Switch source, Map<Integer, Long> sentBytesByPort) {}

    /** The switch refused a write. */
    void refused(Switch source, String reason);

    void disconnected(Switch source);
}
