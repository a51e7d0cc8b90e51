package org.merp.linux;

import java.util.concurrent.ThreadFactory;

/** Scheduling for threads that must never wait for an ordinary one's time slice, which can last milliseconds. */
public final class RealTime {
    private static final int SCHED_FIFO = 1;
    private static final int SCHED_RESET_ON_FORK = 0x4000_0000;

    private RealTime() {}

    /** Makes threads that go before all ordinary ones. Where that is not allowed, they are ordinary too. */
    public static ThreadFactory threads(ThreadFactory ordinary) {
        return work -> ordinary.newThread(() -> {
            Libc.C.setScheduler(0, SCHED_FIFO | SCHED_RESET_ON_FORK, new int[] {1});
            work.run();
        });
    }
}
