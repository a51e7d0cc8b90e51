package org.merp.control.loop;

import java.util.OptionalLong;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.sim.engine.Clock;
import org.merp.sim.engine.Timer;

/** Runs a controller as {@link ControlLoop} does, but in virtual time. */
public final class SteppedControlLoop {
    private final Timer timer;
    private final ControlPlane controller;
    private boolean stopped;

    public SteppedControlLoop(Clock clock, SchedulerSettings settings, boolean topologyIsReported) {
        timer = new Timer(clock, this::step);
        controller = new ControlPlane(
                settings, OptionalLong.empty(), topologyIsReported, clock::nowNanos, () -> timer.setAt(0), any -> {});
    }

    public ControlPlane controller() {
        return controller;
    }

    /** As if it were killed. */
    public void stop() {
        stopped = true;
    }

    private void step() {
        if (!stopped) {
            long dueNanos = controller.step();
            timer.setAt(controller.hasEvents() ? 0 : dueNanos);
        }
    }
}
