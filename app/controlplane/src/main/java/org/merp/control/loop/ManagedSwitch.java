package org.merp.control.loop;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.merp.control.device.Switch;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.dataplane.p4.FastPathTuning;

/** A switch as the loop knows it, across its connections. Writes go through here, so it knows what the switch holds. */
final class ManagedSwitch {
    final String name;
    final Map<Integer, DiscoveredPort> ports = new TreeMap<>();

    private final Map<Object, SwitchEntry> installed = new HashMap<>();
    private Switch connection;
    private boolean connected;
    private boolean unflushed;
    private FastPathTuning tuning;

    /** Null until the connection has been told. */
    private Boolean driven;

    private EchoCheck echoes;
    private long disconnectedNanos;

    ManagedSwitch(String name) {
        this.name = name;
    }

    void connect(Switch latest, List<SwitchEntry> entries, long nowNanos) {
        if (connected) {
            connection.close();
        }
        connection = latest;
        connected = true;
        tuning = null;
        driven = null;
        echoes = new EchoCheck(latest, nowNanos);
        installed.clear();
        entries.forEach(entry -> installed.put(entry.key(), entry));
    }

    void disconnect(long nowNanos) {
        connected = false;
        disconnectedNanos = nowNanos;
    }

    /** How long it has been without a connection. */
    long absentNanos(long nowNanos) {
        return connected ? 0 : nowNanos - disconnectedNanos;
    }

    /** Of the latest connection. */
    EchoCheck echoes() {
        return echoes;
    }

    boolean isConnected() {
        return connected;
    }

    /** The latest connection, even if it is lost. */
    Switch connection() {
        return connection;
    }

    /** A copy, so the caller may write while it reads. */
    List<SwitchEntry> installed() {
        return List.copyOf(installed.values());
    }

    boolean holdsKeyOf(SwitchEntry entry) {
        return installed.containsKey(entry.key());
    }

    /** Writes the entry unless the switch has it already. */
    void ensure(SwitchEntry entry) {
        if (!entry.equals(installed.get(entry.key()))) {
            write(entry);
        }
    }

    void write(SwitchEntry entry) {
        if (!connected) {
            return;
        }
        unflushed = true;
        if (installed.put(entry.key(), entry) == null) {
            connection.insert(entry);
        } else {
            connection.modify(entry);
        }
    }

    void remove(SwitchEntry entry) {
        if (connected && holdsKeyOf(entry)) {
            unflushed = true;
            connection.delete(installed.remove(entry.key()));
        }
    }

    void tune(FastPathTuning wanted) {
        FastPathTuning latest = echoes.hasQueues() ? wanted : wanted.withOneQueue();
        if (connected && !latest.equals(tuning)) {
            tuning = latest;
            unflushed = true;
            connection.tune(latest);
        }
    }

    void setDriven(boolean latest) {
        if (connected && !Objects.equals(driven, latest)) {
            driven = latest;
            unflushed = true;
            connection.setDriven(latest);
        }
    }

    void emit(int port, byte[] frame) {
        if (connected) {
            unflushed = true;
            connection.emit(port, frame);
        }
    }

    void flush() {
        if (unflushed) {
            unflushed = false;
            connection.flush();
        }
    }
}
