package org.merp.onos.driver;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.merp.pipeconf.P4Names;
import org.onosproject.drivers.p4runtime.AbstractP4RuntimeHandlerBehaviour;
import org.onosproject.net.PortNumber;
import org.onosproject.net.device.DefaultPortStatistics;
import org.onosproject.net.device.PortStatistics;
import org.onosproject.net.pi.model.PiCounterId;
import org.onosproject.net.pi.runtime.PiCounterCell;
import org.onosproject.net.pi.runtime.PiCounterCellData;
import org.onosproject.net.pi.runtime.PiCounterCellHandle;
import org.onosproject.net.pi.runtime.PiCounterCellId;
import org.onosproject.net.pi.runtime.PiHandle;

/** Reads the program's counts of each port's frames. */
final class PortCounterReader extends AbstractP4RuntimeHandlerBehaviour {
    private static final PiCounterId RECEIVED = PiCounterId.of(P4Names.COUNTER_PORT_RX.name());
    private static final PiCounterId SENT = PiCounterId.of(P4Names.COUNTER_PORT_TX.name());
    private static final long SECOND_MILLIS = 1000;
    private static final long MILLI_NANOS = 1_000_000;

    /** Blocks until the switch has answered. A port for which it has not is left out. */
    List<PortStatistics> read(List<PortNumber> ports) {
        if (ports.isEmpty() || !setupBehaviour("reading port counters")) {
            return List.of();
        }
        List<PiHandle> cells = new ArrayList<>();
        for (PortNumber port : ports) {
            cells.add(PiCounterCellHandle.of(deviceId, PiCounterCellId.ofIndirect(RECEIVED, port.toLong())));
            cells.add(PiCounterCellHandle.of(deviceId, PiCounterCellId.ofIndirect(SENT, port.toLong())));
        }
        Map<PiCounterCellId, PiCounterCellData> counts = new HashMap<>();
        client.read(p4DeviceId, pipeconf)
                .handles(cells)
                .submitSync()
                .all(PiCounterCell.class)
                .forEach(cell -> counts.put(cell.cellId(), cell.data()));
        // ONOS divides by the difference of two durations, and a counter has no age. The clock serves on any master.
        long nowMillis = System.currentTimeMillis();
        List<PortStatistics> statistics = new ArrayList<>();
        for (PortNumber port : ports) {
            PiCounterCellData received = counts.get(PiCounterCellId.ofIndirect(RECEIVED, port.toLong()));
            PiCounterCellData sent = counts.get(PiCounterCellId.ofIndirect(SENT, port.toLong()));
            if (received != null && sent != null) {
                statistics.add(DefaultPortStatistics.builder()
                        .setDeviceId(deviceId)
                        .setPort(port)
                        .setPacketsReceived(received.packets())
                        .setBytesReceived(received.bytes())
                        .setPacketsSent(sent.packets())
                        .setBytesSent(sent.bytes())
                        .setDurationSec(nowMillis / SECOND_MILLIS)
                        .setDurationNano(nowMillis % SECOND_MILLIS * MILLI_NANOS)
                        .build());
            }
        }
        return statistics;
    }
}
