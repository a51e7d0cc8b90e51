package org.merp.faults.schedule;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.merp.control.device.Switch;
import org.merp.control.device.SwitchEvents;
import org.merp.control.device.SwitchPort;
import org.merp.dataplane.entry.FlowEntry;
import org.merp.dataplane.entry.SwitchEntry;

/** A connection between the controller and a virtual switch. What is on its way when it closes is lost. */
final class ControlChannel implements Switch {
    static final long DELAY_NANOS = 1_000_000;
    static final long AUDIT_NANOS = 5_000_000_000L;

    private final VirtualNetwork world;
    private final VirtualSwitch device;
    private final SwitchEvents controller;

    /** In a cluster: all that the controller wants, which the channel audits while it drives, as ONOS's does. */
    private final Map<Object, SwitchEntry> wanted = new LinkedHashMap<>();

    private boolean driven;
    private int spells;
    private long lastWriteNanos;
    private boolean closed;

    ControlChannel(VirtualNetwork world, VirtualSwitch device, SwitchEvents controller) {
        this.world = world;
        this.device = device;
        this.controller = controller;
        driven = !world.cluster.isSharded();
    }

    void open(List<SwitchPort> ports) {
        controller.connected(this, ports, world.cluster.isSharded() ? List.of() : device.table.entries());
    }

    void portChanged(SwitchPort port) {
        travel(() -> controller.portChanged(this, port));
    }

    void received(int port, VirtualFrame frame, boolean forwarded) {
        travel(() -> controller.received(this, port, frame.bytes(), forwarded));
    }

    @Override
    public long id() {
        return world.cabling.switches().indexOf(device.name) + 1L;
    }

    @Override
    public String name() {
        return device.name;
    }

    @Override
    public boolean hasFastPath() {
        return world.fastPath;
    }

    @Override
    public boolean reportsPortStatus() {
        return !world.fastPath;
    }

    @Override
    public void setDriven(boolean latest) {
        driven = latest;
        if (world.cluster.isSharded()) {
            int spell = ++spells;
            world.clock.after(0, () -> audit(spell));
        }
    }

    @Override
    public void insert(SwitchEntry entry) {
        modify(entry);
    }

    @Override
    public void modify(SwitchEntry entry) {
        wanted.put(entry.key(), entry);
        write(() -> {
            boolean full = device.table.like(entry).isEmpty()
                    && device.table.flowEntries().size() >= device.mostFlowEntries;
            if (entry instanceof FlowEntry && (full || refuses())) {
                refuse(entry);
            } else {
                device.table.put(entry);
            }
        });
    }

    /** The P4Runtime adapter hides a refused deletion by trying again. On OpenFlow only the lease is left. */
    @Override
    public void delete(SwitchEntry entry) {
        wanted.remove(entry.key());
        write(() -> {
            if (entry instanceof FlowEntry && !world.fastPath && refuses()) {
                refuse(entry);
            } else {
                device.table.remove(entry);
            }
        });
    }

    @Override
    public void emit(int port, byte[] frame) {
        travel(() -> device.emit(new VirtualFrame(frame.clone()), port));
    }

    @Override
    public void flush() {}

    @Override
    public CompletableFuture<Void> confirm() {
        CompletableFuture<Void> confirmation = new CompletableFuture<>();
        world.clock.at(Math.max(world.clock.nowNanos(), lastWriteNanos), () -> confirmation.complete(null));
        return confirmation;
    }

    @Override
    public void close() {
        closed = true;
        controller.disconnected(this);
    }

    private boolean refuses() {
        return world.random.nextDouble() < device.refusalChance;
    }

    private void refuse(SwitchEntry entry) {
        world.note("rules refused");
        controller.refused(this, entry.toString());
    }

    private void audit(int spell) {
        if (driven && !closed && spell == spells) {
            device.table.entries().stream()
                    .filter(entry -> !wanted.containsKey(entry.key()))
                    .forEach(this::delete);
            List.copyOf(wanted.values()).forEach(this::modify);
            world.clock.after(AUDIT_NANOS, () -> audit(spell));
        }
    }

    private void write(Runnable change) {
        if (!driven) {
            return;
        }
        lastWriteNanos = Math.max(lastWriteNanos, world.clock.nowNanos() + device.writeDelayNanos);
        arriveAt(lastWriteNanos, change);
    }

    private void travel(Runnable message) {
        arriveAt(world.clock.nowNanos() + DELAY_NANOS, message);
    }

    private void arriveAt(long nanos, Runnable message) {
        world.clock.at(nanos, () -> {
            if (!closed) {
                message.run();
            }
        });
    }
}
