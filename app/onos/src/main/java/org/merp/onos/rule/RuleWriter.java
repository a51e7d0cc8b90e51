package org.merp.onos.rule;

import com.google.common.base.Throwables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/**
 * Writes one device's rules, a batch at a time, since ONOS does not keep batches in order. While one is on its way only
 * the latest rules of each owner wait. No method blocks, and any thread may call.
 */
final class RuleWriter {
    private static final long AUDIT_NANOS = 10_000_000_000L;

    /** A device that another node has driven for a while has its standing rules, so flows' rules go first. */
    private static final long INHERITED_AUDIT_NANOS = 3_000_000_000L;

    private static final long FIRST_RETRY_NANOS = 100_000_000;
    private static final long LAST_RETRY_NANOS = 2_000_000_000;

    /** For this long after the first try, that ONOS is not ready for the device is no error. */
    private static final long PATIENCE_NANOS = 30_000_000_000L;

    private final DeviceRuleState ruleState;
    private final Executor threads;
    private final Consumer<String> onRefusal;
    private final long startNanos;
    private Map<Object, RuleBatch> waiting = new HashMap<>();
    private List<CompletableFuture<Void>> confirmations = new ArrayList<>();
    private long auditNanos;
    private long handedOverNanos;
    private long retryNanos = FIRST_RETRY_NANOS;
    private OptionalLong writingSinceNanos = OptionalLong.empty();
    private boolean driven;
    private boolean faulty;
    private boolean running;
    private boolean closed;

    /** @param startNanos before when nothing is written */
    RuleWriter(DeviceRuleState ruleState, Executor threads, long startNanos, Consumer<String> onRefusal) {
        this.startNanos = startNanos;
        auditNanos = startNanos;
        handedOverNanos = startNanos;
        this.ruleState = ruleState;
        this.threads = threads;
        this.onRefusal = onRefusal;
    }

    /**
     * Queues the latest rules of some owners, and starts whatever is due. Call it every so often, for retries and
     * audits.
     *
     * @param confirmed completed when these and all earlier rules are in force, or the writer is closed
     * @param takesOver whether this node drives the device from now on. Its first audit removes all other rules
     */
    synchronized void submit(
            Map<Object, RuleBatch> changes, List<CompletableFuture<Void>> confirmed, boolean takesOver) {
        if (takesOver) {
            boolean inherits = !driven && System.nanoTime() - handedOverNanos > AUDIT_NANOS;
            driven = true;
            retryNanos = FIRST_RETRY_NANOS;
            auditNanos = System.nanoTime() + (inherits ? INHERITED_AUDIT_NANOS : 0);
        }
        waiting.putAll(changes);
        confirmations.addAll(confirmed);
        if (closed) {
            close();
        } else if (!running && hasWork()) {
            running = true;
            threads.execute(this::run);
        }
    }

    /** Another node drives the device from now on, so rules are only kept. That is also how a writer starts. */
    synchronized void handOver() {
        handedOverNanos = driven ? System.nanoTime() : handedOverNanos;
        driven = false;
        faulty = false;
    }

    /** ONOS's stores may have lost writes, or the device its rules. */
    synchronized void auditSoon() {
        retryNanos = FIRST_RETRY_NANOS;
        auditNanos = System.nanoTime();
    }

    /** How long the batch that is on its way has taken so far. An audit does not count. */
    synchronized long writingNanos() {
        return writingSinceNanos.isPresent() ? System.nanoTime() - writingSinceNanos.getAsLong() : 0;
    }

    /** Leaves the rules in place. */
    synchronized void close() {
        closed = true;
        waiting.clear();
        confirmations.forEach(confirmation -> confirmation.complete(null));
        confirmations.clear();
    }

    private boolean hasWork() {
        return !closed
                && System.nanoTime() - startNanos >= 0
                && (!waiting.isEmpty() || isAuditDue() || (!faulty && !confirmations.isEmpty()));
    }

    private boolean isAuditDue() {
        return driven && System.nanoTime() - auditNanos >= 0;
    }

    private void run() {
        while (true) {
            Map<Object, RuleBatch> changes;
            List<CompletableFuture<Void>> confirmed;
            boolean audits;
            boolean writes;
            synchronized (this) {
                running = hasWork();
                if (!running) {
                    return;
                }
                changes = waiting;
                confirmed = confirmations;
                waiting = new HashMap<>();
                confirmations = new ArrayList<>();
                audits = isAuditDue();
                writes = driven;
                if (audits) {
                    // Spread out, so that the devices' audits do not come together.
                    auditNanos = System.nanoTime() + ThreadLocalRandom.current().nextLong(AUDIT_NANOS / 2, AUDIT_NANOS);
                } else {
                    writingSinceNanos = OptionalLong.of(System.nanoTime());
                }
            }
            if (!writes) {
                ruleState.keep(changes);
            }
            finish(!writes || write(changes, audits), audits, confirmed);
        }
    }

    private boolean write(Map<Object, RuleBatch> changes, boolean audits) {
        try {
            if (audits) {
                ruleState.audit(changes);
            } else {
                ruleState.change(changes);
            }
            return true;
        } catch (InterruptedException interrupted) {
            close();
        } catch (TimeoutException silence) {
            onRefusal.accept("ONOS did not answer");
        } catch (ExecutionException | RuntimeException failure) {
            if (!(failure instanceof DeviceNotReadyException) || System.nanoTime() - startNanos > PATIENCE_NANOS) {
                onRefusal.accept(String.valueOf(Throwables.getRootCause(failure).getMessage()));
            }
        }
        return false;
    }

    private synchronized void finish(boolean succeeded, boolean audited, List<CompletableFuture<Void>> confirmed) {
        writingSinceNanos = OptionalLong.empty();
        if (!succeeded && driven && (audited || !faulty)) {
            faulty = true;
            auditNanos = System.nanoTime() + retryNanos;
            retryNanos = Math.min(LAST_RETRY_NANOS, 2 * retryNanos);
        } else if (succeeded && audited) {
            faulty = false;
            retryNanos = FIRST_RETRY_NANOS;
        }
        if (faulty && !closed) {
            confirmations.addAll(confirmed);
        } else {
            confirmed.forEach(confirmation -> confirmation.complete(null));
        }
    }
}
