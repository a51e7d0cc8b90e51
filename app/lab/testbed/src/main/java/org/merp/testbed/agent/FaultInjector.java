package org.merp.testbed.agent;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Cuts links, and kills switches and the controller, while a trace runs. */
final class FaultInjector {
    private final AtomicInteger caused = new AtomicInteger();

    private FaultInjector() {}

    /** Returns at once. */
    static FaultInjector schedule(List<AgentJob.Fault> due, long traceStartNanos) {
        FaultInjector faults = new FaultInjector();
        new Thread(() -> due.forEach(fault -> faults.cause(fault, traceStartNanos)), "faults").start();
        return faults;
    }

    /** How many, so far. */
    int caused() {
        return caused.get();
    }

    private void cause(AgentJob.Fault fault, long traceStartNanos) {
        TraceReplay.sleepUntil(traceStartNanos + fault.atNanos());
        try {
            switch (fault.kind()) {
                case CUT_LINK -> SwitchInterfaces.takeDown(fault.target());
                case SILENCE_LINK ->
                    SwitchInterfaces.silence(List.of(fault.target().split(" ", -1)));
                case STOP_CONTROLLER -> EmbeddedControllerHandle.process().ifPresent(ProcessHandle::destroyForcibly);
                case RESTART_SWITCH -> SwitchProcesses.kill(fault.target());
            }
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
        caused.incrementAndGet();
    }
}
