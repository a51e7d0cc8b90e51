package org.merp.control.loop;

import java.util.List;
import org.merp.control.packet.Packet;

/**
 * The packets that wait for the control loop. Probes, reports and other traffic each have a lane, so a flood of one
 * kind costs the others nothing. Safe to share between threads.
 */
final class Backlog {
    final ReportQueue<Arrival> reports;

    private final Lane<Arrival> probes;
    private final Lane<Arrival> traffic;

    Backlog(Tally tally, long nowNanos) {
        probes = new Lane<>(tally);
        traffic = new Lane<>(tally);
        reports = new ReportQueue<>(tally, nowNanos);
    }

    synchronized void offer(Arrival arrival) {
        List<Object> share = List.of(arrival.source, arrival.port, arrival.packet.getClass(), arrival.forwarded);
        // A report that the switch could not route is the packet itself, and is never shed.
        if (arrival.forwarded && arrival.packet instanceof Packet.Report) {
            reports.offer(arrival, ((Packet.Report) arrival.packet).header(), share, arrival.atNanos);
        } else {
            (arrival.packet instanceof Packet.Probe ? probes : traffic).offer(arrival, share);
        }
    }

    /** Removes and returns everything, each lane in its order of arrival. The arguments are {@link ReportQueue}'s. */
    synchronized List<Arrival> take(long nowNanos, long lagNanos, long smallestKnownBytes) {
        List<Arrival> batch = probes.take();
        batch.addAll(traffic.take());
        batch.addAll(reports.take(nowNanos, lagNanos, smallestKnownBytes));
        return batch;
    }

    synchronized int size() {
        return probes.size() + traffic.size() + reports.size();
    }
}
