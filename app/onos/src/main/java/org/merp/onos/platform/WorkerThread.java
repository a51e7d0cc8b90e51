package org.merp.onos.platform;

import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.onlab.util.Tools;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread of the app's own, for work that may block. A task that fails is logged, and stops nothing. */
public final class WorkerThread implements Executor, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(WorkerThread.class);
    private static final long CLOSE_SECONDS = 10;

    private final ScheduledExecutorService thread;

    public WorkerThread(String name) {
        thread = new ScheduledThreadPoolExecutor(
                1, Tools.groupedThreads("onos/merp", name), new ThreadPoolExecutor.DiscardPolicy());
    }

    /** Does nothing once the worker is closed. */
    @Override
    public void execute(Runnable task) {
        thread.execute(guarded(task));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A guarded task does not fail.
    public void repeat(long pauseMillis, Runnable task) {
        thread.scheduleWithFixedDelay(guarded(task), 0, pauseMillis, TimeUnit.MILLISECONDS);
    }

    /** Waits for the tasks that are queued. */
    @Override
    public void close() {
        thread.shutdown();
        try {
            if (!thread.awaitTermination(CLOSE_SECONDS, TimeUnit.SECONDS)) {
                thread.shutdownNow();
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private static Runnable guarded(Runnable task) {
        return () -> {
            try {
                task.run();
            } catch (RuntimeException | LinkageError failure) {
                LOG.warn("a task failed", failure);
            }
        };
    }
}
