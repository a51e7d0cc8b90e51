package org.merp.control.device;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.dataplane.p4.FastPathTuning;

/**
 * One connection to one switch: the control loop's side of the boundary with a protocol's adapter. The loop calls it
 * from one thread, and no call may block or throw. Writes take effect in order. Once the connection is lost they are
 * dropped, since the next connection is reconciled.
 *
 * <p>Besides obeying its entries, a switch sends the controller link probes, ARP and IPv4 packets that have no route,
 * a copy of those that match neither a trunk nor a host, and a copy of its own hosts' flow reports.
 */
public interface Switch {
    /** The same in every connection of this switch, and different for every other switch. */
    long id();

    /** What the switch calls itself; empty if it does not say. */
    String name();

    /** The names of its ports' network interfaces, if it tells them. */
    default List<String> interfaces() {
        return List.of();
    }

    /** Whether it ranks packets itself. If all switches do, rules become rate entries and senders get no advice. */
    boolean hasFastPath();

    /** Whether it tells of ports that go down. If not, its links are probed more often. */
    boolean reportsPortStatus();

    /** Sets up the fast path, if there is one. It is called before a connection's first flush, and on each change. */
    default void tune(FastPathTuning tuning) {}

    /**
     * Says whether this controller is the one of several that writes to the switch. While it is not, the adapter only
     * keeps what it is given, and confirms it at once. When it becomes that, the adapter makes the switch hold just
     * what it has kept. An adapter for a lone controller is only ever told true.
     */
    default void setDriven(boolean driven) {}

    /** How much longer than usual reports and writes now take on their way. The loop sheds flows while this is high. */
    default long lagNanos() {
        return 0;
    }

    /** Adds an entry whose key the switch does not hold. */
    void insert(SwitchEntry entry);

    /** Replaces the entry with this key, leaving no gap. If the two are equal, this renews the lease. */
    void modify(SwitchEntry entry);

    void delete(SwitchEntry entry);

    /** Sends an Ethernet frame out of a port. */
    void emit(int port, byte[] frame);

    /**
     * Has a switch with the fast path send a packet straight back, through its lowest queue or its highest. It
     * completes, on any thread and within a few seconds, with whether the packet returned.
     */
    default CompletableFuture<Boolean> echo(boolean highestQueue) {
        return CompletableFuture.completedFuture(true);
    }

    /** Ends a batch. Calls since the last one may be held until then. */
    void flush();

    /** Completes, on any thread, when all earlier writes have been carried out or the connection is lost. */
    CompletableFuture<Void> confirm();

    void close();
}
