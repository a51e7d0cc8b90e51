package org.merp.dataplane.p4;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.merp.pipeconf.PacketIo;
import org.merp.pipeconf.Pipeconf;
import org.merp.pipeconf.Scheduling;
import org.merp.pipeconf.Symbol;
import org.merp.pipeconf.TofinoNames;
import org.merp.pipeconf.TofinoRows;
import org.merp.transport.pipeline.PortProfile;
import org.merp.transport.wire.PacketType;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** The Tofino program, as Stratum serves it. Ports have the chip's own numbers, which its tools call D_P. */
public final class TofinoPipeline implements P4Pipeline {
    public static final P4Info INFO = Pipeconf.parse(Pipeconf.tofinoP4Info());

    /** The PCIe port of a chip with two pipes. */
    public static final int USUAL_CPU_PORT = 192;

    /** A port's number is 128 times its pipe's, plus its number in the pipe. */
    private static final int PIPE_STRIDE = 128;

    private static final int PORTS_PER_PIPE = 72;

    private final int cpuPort;

    public TofinoPipeline(int cpuPort) {
        this.cpuPort = cpuPort;
    }

    @Override
    public P4Info info() {
        return INFO;
    }

    @Override
    public Symbol copyMeter() {
        return TofinoNames.METER_COPY_METER;
    }

    @Override
    public Symbol sentCounter() {
        return TofinoNames.COUNTER_PORT_TX;
    }

    @Override
    public boolean hasPort(int port) {
        return port >= 0 && port < Pipeconf.NO_PORT && port % PIPE_STRIDE < PORTS_PER_PIPE && port != cpuPort;
    }

    @Override
    public String portNumbers() {
        return "a Tofino's ports are 0-71, 128-199, 256-327 and 384-455, but for its CPU port " + cpuPort;
    }

    @Override
    public List<Entity> fixed(long switchId) {
        return List.of(PacketIo.copySession(cpuPort, 0), P4Entities.of(TofinoRows.salt(switchId)));
    }

    @Override
    public List<TableEntry> profiles(Map<Integer, PortProfile> byPort, long rttNanos) {
        List<TableEntry> rows = new ArrayList<>();
        byPort.forEach((port, profile) -> rows.add(Scheduling.profile(port, profile, TofinoRows.CELL_BYTES)));
        rows.add(TofinoRows.clock(rttNanos / 2));
        return rows;
    }

    @Override
    public List<TableEntry> thresholds(long sizeBytes, long finSizeBytes) {
        List<TableEntry> rows = new ArrayList<>();
        for (PacketType type : PacketType.values()) {
            if (!type.isAnswer()) {
                rows.addAll(TofinoRows.unreported(type, type == PacketType.FIN ? finSizeBytes : sizeBytes));
            }
        }
        return rows;
    }

    @Override
    public List<Entity> route(int destinationIp, List<Integer> ports, long switchId) {
        return TofinoRows.route(destinationIp, ports);
    }
}
