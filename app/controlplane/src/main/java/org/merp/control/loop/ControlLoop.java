package org.merp.control.loop;

import com.google.common.base.Throwables;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.merp.control.device.SwitchEvents;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.inspect.InspectedState;
import org.merp.inspect.Inspector;

/**
 * Runs a {@link ControlPlane} on a thread of its own. An event wakes it at once, and events that arrive during a step
 * make up the next batch, so batches grow only with the load.
 */
public final class ControlLoop implements AutoCloseable {
    private final Thread thread = new Thread(this::run, "merp-control");
    private final CompletableFuture<Void> ended = new CompletableFuture<>();
    private final long startNanos = System.nanoTime();
    private final ControlPlane controller;
    private volatile boolean closed;

    private ControlLoop(
            SchedulerSettings settings,
            OptionalLong linkRateBps,
            boolean topologyIsReported,
            Consumer<TopologyCounts> onCounts) {
        controller = new ControlPlane(
                settings, linkRateBps, topologyIsReported, this::nowNanos, () -> LockSupport.unpark(thread), onCounts);
    }

    /**
     * Starts the thread.
     *
     * @param linkRateBps overrides the rates that ports state
     * @param onCounts told, on the loop's thread, when the counts have changed and the switches have their routes
     */
    public static ControlLoop start(
            SchedulerSettings settings, OptionalLong linkRateBps, Consumer<TopologyCounts> onCounts) {
        return start(settings, linkRateBps, OptionalLong.empty(), onCounts);
    }

    /** The same, where links between switches may have a rate of their own, which overrides both others. */
    public static ControlLoop start(
            SchedulerSettings settings,
            OptionalLong linkRateBps,
            OptionalLong uplinkRateBps,
            Consumer<TopologyCounts> onCounts) {
        ControlLoop loop = new ControlLoop(settings, linkRateBps, false, onCounts);
        uplinkRateBps.ifPresent(loop.controller::setUplinkRateBps);
        loop.thread.start();
        return loop;
    }

    /** Starts the thread of a controller that is {@linkplain ControlPlane#setTopology told} its links and hosts. */
    public static ControlLoop startWithReportedTopology(SchedulerSettings settings, Consumer<TopologyCounts> onCounts) {
        ControlLoop loop = new ControlLoop(settings, OptionalLong.empty(), true, onCounts);
        loop.thread.start();
        return loop;
    }

    /** Where adapters send their events. */
    public SwitchEvents events() {
        return controller;
    }

    /** Queues a function for the loop's thread. If the loop ends first, the result never completes. */
    public <T> CompletableFuture<T> submit(Function<ControlPlane, T> function) {
        return CompletableFuture.supplyAsync(() -> function.apply(controller), controller::submit);
    }

    /**
     * Answers a query of the {@link Inspector}'s. The loop only takes a snapshot, and another thread does the rest.
     *
     * @param leader the name of this controller
     * @param displayNames for the switches and hosts that have one
     */
    public CompletableFuture<String> inspect(String query, String leader, Map<String, String> displayNames) {
        return inspect(state -> Inspector.capture(query, state), leader, displayNames);
    }

    /** Another way to answer, such as for a cluster. The function runs on the loop's thread, and its result off it. */
    public CompletableFuture<String> inspect(
            Function<InspectedState, Supplier<String>> capture, String self, Map<String, String> displayNames) {
        return submit(plane -> capture.apply(plane.subject(self, displayNames))).thenApplyAsync(Supplier::get);
    }

    /** For the methods that any thread may call. */
    public ControlPlane plane() {
        return controller;
    }

    /** Whether the loop has been closed or has failed. */
    public boolean hasEnded() {
        return ended.isDone();
    }

    /** Runs a function on the loop's thread, between batches, and returns or throws what it does. */
    public <T> T call(Function<ControlPlane, T> function) {
        CompletableFuture<T> result = submit(function);
        try {
            CompletableFuture.anyOf(result, ended).join();
        } catch (CompletionException failure) {
            Throwables.throwIfUnchecked(failure.getCause());
            throw failure;
        }
        if (!result.isDone()) {
            throw new IllegalStateException("the controller has stopped");
        }
        return result.join();
    }

    /** Waits until the loop has been closed, and throws if it has failed. */
    public void await() throws InterruptedException {
        try {
            ended.get();
        } catch (ExecutionException failure) {
            throw new IllegalStateException("the control loop failed", failure.getCause());
        }
    }

    /** Leaves the switches' entries in place. */
    @Override
    public void close() {
        closed = true;
        LockSupport.unpark(thread);
        ended.exceptionally(failure -> null).join();
    }

    private long nowNanos() {
        return System.nanoTime() - startNanos;
    }

    private void run() {
        try {
            while (!closed) {
                long dueNanos = controller.step();
                if (!controller.hasEvents() && !closed) {
                    LockSupport.parkNanos(dueNanos - nowNanos());
                }
            }
            ended.complete(null);
        } catch (RuntimeException | Error failure) {
            ended.completeExceptionally(failure);
        }
    }
}
