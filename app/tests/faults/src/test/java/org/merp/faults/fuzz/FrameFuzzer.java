package org.merp.faults.fuzz;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.merp.control.device.Switch;
import org.merp.control.device.SwitchPort;
import org.merp.control.loop.SteppedControlLoop;
import org.merp.core.scheduler.Policy;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.dataplane.entry.HostEntry;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.sim.engine.Clock;

/** No frame that a host can send stops the control loop. The first byte picks the policy and the kind of switch. */
public final class FrameFuzzer {
    private static final int DATAGRAM_AT = 42;

    private FrameFuzzer() {}

    public static void fuzzerTestOneInput(byte[] frame) {
        int choice = frame.length == 0 ? 0 : frame[0] & 0xff;
        Policy policy = Policy.values()[choice / 2 % Policy.values().length];
        Clock clock = new Clock();
        SteppedControlLoop loop =
                new SteppedControlLoop(clock, SchedulerSettings.defaults().withPolicy(policy), false);
        Switch device = new Mute(choice % 2 == 0);
        loop.controller()
                .connected(
                        device,
                        List.of(new SwitchPort(1, true, 1_000_000_000), new SwitchPort(2, true, 1_000_000_000)),
                        List.of(new HostEntry(0x0a000001, 1, 1), new HostEntry(0x0a000002, 2, 2)));
        clock.runUntil(600_000_000);
        loop.controller().received(device, 1, frame, false);
        loop.controller().received(device, 1, HeaderFuzzer.withRightCheck(frame, DATAGRAM_AT), true);
        clock.runUntil(660_000_000);
    }

    private record Mute(boolean hasFastPath) implements Switch {
        @Override
        public long id() {
            return 1;
        }

        @Override
        public String name() {
            return "s1";
        }

        @Override
        public boolean reportsPortStatus() {
            return true;
        }

        @Override
        public void insert(SwitchEntry entry) {}

        @Override
        public void modify(SwitchEntry entry) {}

        @Override
        public void delete(SwitchEntry entry) {}

        @Override
        public void emit(int port, byte[] frame) {}

        @Override
        public void flush() {}

        @Override
        public CompletableFuture<Void> confirm() {
            return CompletableFuture.completedFuture(null);
        }

        @Override
        public void close() {}
    }
}
