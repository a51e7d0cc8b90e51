package org.merp.transport.udp;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.nio.NioIoHandler;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.merp.transport.Counter;

/** An endpoint's one thread, and its counters. Everything in this package runs on it unless it says otherwise. */
final class EndpointThread {
    private final EventLoopGroup group;
    private final EventLoop thread;
    private final Map<Counter, AtomicLong> counts = new EnumMap<>(Counter.class);

    EndpointThread(ThreadFactory threads) {
        group = new MultiThreadIoEventLoopGroup(
                1, threads, Epoll.isAvailable() ? KeptEpoll.factory() : NioIoHandler.newFactory());
        thread = group.next();
        for (Counter counter : Counter.values()) {
            counts.put(counter, new AtomicLong());
        }
    }

    EventLoop thread() {
        return thread;
    }

    /** Queues a task from any thread. Returns false if the loop has stopped. */
    boolean post(Runnable task) {
        try {
            thread.execute(task);
            return true;
        } catch (RejectedExecutionException stopped) {
            return false;
        }
    }

    /** Runs a task from another thread, and waits for it. */
    <T> T call(Callable<T> task) throws IOException {
        io.netty.util.concurrent.Future<T> done = thread.submit(task).awaitUninterruptibly();
        if (!done.isSuccess()) {
            throw asIoException(done.cause());
        }
        return done.getNow();
    }

    Future<?> schedule(Runnable task, long delayNanos) {
        return thread.schedule(task, delayNanos, TimeUnit.NANOSECONDS);
    }

    void count(Counter counter) {
        counts.get(counter).incrementAndGet();
    }

    long total(Counter counter) {
        return counts.get(counter).get();
    }

    /** Runs the queued tasks and ends the thread. Call it from another one. */
    void stop() {
        // Netty closes the sockets before it runs the tasks that wait, and those may have a last answer to send.
        thread().submit(() -> {}).awaitUninterruptibly();
        group.shutdownGracefully(0, 1, TimeUnit.MINUTES).awaitUninterruptibly();
    }

    static IOException asIoException(Throwable problem) {
        return problem instanceof IOException ? (IOException) problem : new IOException(problem.toString(), problem);
    }
}
