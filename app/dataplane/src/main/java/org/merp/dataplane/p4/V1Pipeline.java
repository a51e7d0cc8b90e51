package org.merp.dataplane.p4;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.merp.pipeconf.Forwarding;
import org.merp.pipeconf.P4Names;
import org.merp.pipeconf.PacketIo;
import org.merp.pipeconf.Pipeconf;
import org.merp.pipeconf.Scheduling;
import org.merp.pipeconf.Symbol;
import org.merp.transport.pipeline.PortProfile;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** The v1model program, which BMv2 and the Linux switch run. */
public final class V1Pipeline implements P4Pipeline {
    public static final V1Pipeline INSTANCE = new V1Pipeline();

    /** Read when first needed, since most commands need none of P4Runtime's classes. */
    private final Supplier<P4Info> info = Suppliers.memoize(() -> Pipeconf.parse(Pipeconf.p4Info()));

    private V1Pipeline() {}

    @Override
    public P4Info info() {
        return info.get();
    }

    @Override
    public Symbol copyMeter() {
        return P4Names.METER_COPY_METER;
    }

    @Override
    public Symbol sentCounter() {
        return P4Names.COUNTER_PORT_TX;
    }

    @Override
    public boolean hasPort(int port) {
        return port >= 0 && port < Pipeconf.CPU_PORT;
    }

    @Override
    public String portNumbers() {
        return "ports rise from 0 to " + (Pipeconf.CPU_PORT - 1);
    }

    @Override
    public List<Entity> fixed(long switchId) {
        return List.of(PacketIo.copySession());
    }

    @Override
    public List<TableEntry> profiles(Map<Integer, PortProfile> byPort, long rttNanos) {
        List<TableEntry> rows = new ArrayList<>();
        byPort.forEach((port, profile) -> rows.add(Scheduling.profile(port, profile)));
        return rows;
    }

    @Override
    public List<TableEntry> thresholds(long sizeBytes, long finSizeBytes) {
        return List.of(PacketIo.reportThreshold(sizeBytes, finSizeBytes));
    }

    @Override
    public List<Entity> route(int destinationIp, List<Integer> ports, long switchId) {
        return List.of(P4Entities.of(Forwarding.route(destinationIp, ports, switchId)));
    }
}
