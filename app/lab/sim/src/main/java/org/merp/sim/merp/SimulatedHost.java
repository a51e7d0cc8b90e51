package org.merp.sim.merp;

import org.merp.sim.engine.Clock;
import org.merp.sim.engine.Event;
import org.merp.sim.engine.Port;
import org.merp.sim.engine.Timer;
import org.merp.transport.protocol.HostScheduler;
import org.merp.transport.protocol.ReceiveScheduler;
import org.merp.transport.protocol.TransportSettings;
import org.merp.transport.wire.Header;

/** A host. Its link takes a packet from the production scheduler whenever it is idle. */
final class SimulatedHost implements HostScheduler.Output<MerpFlow> {
    final ReceiveScheduler arrivals;
    final TransportSettings settings;

    private final Clock clock;
    private final Port uplink;
    private final HostScheduler<MerpFlow> scheduler;
    private final Event pump = this::pump;
    private final Timer timer;
    private final Timer arrivalsTimer;

    SimulatedHost(Clock clock, Port uplink, TransportSettings settings) {
        this.clock = clock;
        this.uplink = uplink;
        this.settings = settings;
        scheduler = new HostScheduler<>(settings, this, clock.nowNanos());
        timer = new Timer(clock, pump);
        arrivals = new ReceiveScheduler(settings, clock.nowNanos());
        arrivalsTimer = new Timer(clock, () -> {
            arrivals.poll(clock.nowNanos());
            watchArrivals();
        });
    }

    void watchArrivals() {
        arrivalsTimer.setAt(arrivals.nextNanos());
    }

    void start(MerpFlow transfer) {
        scheduler.add(transfer.sender, transfer);
        timer.setAt(clock.nowNanos());
    }

    void pump() {
        if (!uplink.isIdle() || scheduler.poll(clock.nowNanos())) {
            uplink.whenIdle(pump);
        } else {
            timer.setAt(scheduler.nextNanos());
        }
    }

    @Override
    public void send(MerpFlow transfer, Header header) {
        transfer.send(header);
    }

    @Override
    public void ended(MerpFlow transfer) {
        transfer.ended();
    }
}
