package org.merp.testbed.agent;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.merp.experiment.workload.StartOrder;
import org.merp.testbed.traffic.FlowAssignment;
import org.merp.testbed.traffic.FlowDelivery;
import org.merp.testbed.traffic.TraceTransport;

/** Starts each flow of a trace at its time, and waits for them all to end. The trace begins just after construction. */
final class TraceReplay {
    private static final long LEAD_NANOS = 200_000_000;
    private static final long TICK_NANOS = 20_000_000;
    private static final Duration STALL = Duration.ofSeconds(20);

    private final Duration stall;
    private final long startNanos;
    private final List<FlowDelivery> deliveries = new ArrayList<>();
    private final long[] lateNanos;
    private final StartOrder order;

    /** Each flow that ends, with its time. */
    private final BlockingQueue<Map.Entry<Integer, Long>> endings = new LinkedBlockingQueue<>();

    private final Queue<FlowDelivery> started = new ConcurrentLinkedQueue<>();

    /** @param orders in order of start */
    TraceReplay(List<FlowAssignment> orders, int firstNumber) {
        this(orders, firstNumber, STALL);
    }

    /** @param stall how long the running flows may all go without progress */
    TraceReplay(List<FlowAssignment> orders, int firstNumber, Duration stall) {
        this.stall = stall;
        startNanos = System.nanoTime() + LEAD_NANOS + orders.size() * 2000L;
        orders.forEach(flow -> deliveries.add(new FlowDelivery(firstNumber + deliveries.size(), flow, startNanos)));
        order = new StartOrder(
                orders.size(),
                flow -> orders.get(flow).startNanos(),
                flow -> orders.get(flow).after());
        orders.stream()
                .flatMap(flow -> flow.after().stream())
                .forEach(flow -> deliveries.get(flow).whenEnded(nanos -> endings.add(Map.entry(flow, nanos))));
        lateNanos = new long[orders.size()];
    }

    static void sleepUntil(long nanos) {
        for (long left = nanos - System.nanoTime(); left > 0; left = nanos - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
    }

    long startNanos() {
        return startNanos;
    }

    List<FlowDelivery> deliveries() {
        return deliveries;
    }

    void run(TraceTransport transport, IntConsumer onTick) {
        run(transport, Thread::new, onTick);
    }

    /**
     * Fails the running flows if no byte of any of them crosses the network for the stall time, as behind a cut link.
     *
     * @param threads makes the one that starts the flows
     * @param onTick told how many flows have ended, often, on the calling thread
     */
    void run(TraceTransport transport, ThreadFactory threads, IntConsumer onTick) {
        threads.newThread(() -> startAll(transport)).start();
        List<FlowDelivery> running = new ArrayList<>();
        int seen = 0;
        long movedBytes = 0;
        long movedNanos = startNanos;
        while (seen < deliveries.size() || !running.isEmpty()) {
            sleepUntil(System.nanoTime() + TICK_NANOS);
            long nowNanos = System.nanoTime();
            int seenBefore = seen;
            for (FlowDelivery delivery = started.poll(); delivery != null; delivery = started.poll()) {
                running.add(delivery);
                seen++;
            }
            running.removeIf(FlowDelivery::hasEnded);
            long bytes = running.stream().mapToLong(FlowDelivery::progressBytes).sum();
            if (seen > seenBefore || bytes != movedBytes) {
                movedBytes = bytes;
                movedNanos = nowNanos;
            } else if (nowNanos - movedNanos > stall.toNanos()) {
                running.forEach(delivery -> delivery.fail("nothing arrived for " + stall.toSeconds() + " s"));
            }
            onTick.accept(seen - running.size());
        }
    }

    /** After the run: 99 flows in 100 were started within this of their time. */
    long lateStartNanos() {
        Arrays.sort(lateNanos);
        return lateNanos[(lateNanos.length - 1) * 99 / 100];
    }

    private void startAll(TraceTransport transport) {
        for (int i = 0; i < deliveries.size(); i++) {
            int flow = awaitNext();
            FlowDelivery delivery = deliveries.get(flow);
            delivery.startAt(order.startNanos(flow));
            lateNanos[i] = System.nanoTime() - delivery.startNanos();
            transport.start(delivery);
            started.add(delivery);
        }
    }

    /** Returns the next flow once it is due. */
    private int awaitNext() {
        while (true) {
            long waitNanos = order.nextNanos() == Long.MAX_VALUE
                    ? Long.MAX_VALUE
                    : startNanos + order.nextNanos() - System.nanoTime();
            if (waitNanos <= 0) {
                return order.take();
            }
            try {
                Optional.ofNullable(endings.poll(waitNanos, TimeUnit.NANOSECONDS))
                        .ifPresent(ending -> order.ended(ending.getKey(), ending.getValue()));
            } catch (InterruptedException stopped) {
                Thread.currentThread().interrupt();
                throw new CancellationException("the replay was interrupted");
            }
        }
    }
}
