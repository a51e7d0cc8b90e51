package org.merp.control.loop;

import java.util.List;
import org.merp.control.packet.ParsedFrame;

/**
 * The packets that wait for the control loop. Probes, reports and other traffic each have a lane, so a flood of one
 * kind costs the others nothing. Safe to share between threads.
 */
final class PacketInQueue {
    final ReportQueue<QueuedPacket> reports;

    private final BoundedLane<QueuedPacket> probes;
    private final BoundedLane<QueuedPacket> traffic;

    PacketInQueue(ControlCounters counters, long nowNanos) {
        probes = new BoundedLane<>(counters);
        traffic = new BoundedLane<>(counters);
        reports = new ReportQueue<>(counters, nowNanos);
    }

    synchronized void offer(QueuedPacket arrival) {
        List<Object> share = List.of(arrival.source, arrival.port, arrival.packet.getClass(), arrival.forwarded);
        // A report that the switch could not route is the packet itself, and is never shed.
        if (arrival.forwarded && arrival.packet instanceof ParsedFrame.Report) {
            reports.offer(arrival, ((ParsedFrame.Report) arrival.packet).header(), share, arrival.atNanos);
        } else {
            (arrival.packet instanceof ParsedFrame.Probe ? probes : traffic).offer(arrival, share);
        }
    }

    /** Removes and returns everything, each lane in its order of arrival. The arguments are {@link ReportQueue}'s. */
    synchronized List<QueuedPacket> take(long nowNanos, long lagNanos, long smallestKnownBytes) {
        List<QueuedPacket> batch = probes.take();
        batch.addAll(traffic.take());
        batch.addAll(reports.take(nowNanos, lagNanos, smallestKnownBytes));
        return batch;
    }

    synchronized int size() {
        return probes.size() + traffic.size() + reports.size();
    }
}
