package org.merp.control.loop;

import java.util.concurrent.CompletableFuture;
import org.merp.control.device.Switch;

/**
 * Finds out whether one connection's switch has its CPU port and its queues, which P4Runtime does not tell. Each round
 * sends an echo through the highest queue and then one through the lowest. Rounds go on until a high echo returns, so
 * a finding that was only the controller's slowness is taken back.
 */
final class EchoCheck {
    private static final int CONVINCING_ROUNDS = 3;
    private static final long ROUND_NANOS = 500_000_000;
    private static final long CONVINCED_ROUND_NANOS = 5_000_000_000L;

    private final Switch connection;
    private CompletableFuture<Boolean> high;
    private CompletableFuture<Boolean> low;
    private boolean judged;
    private long sentNanos;
    private boolean hasQueues;
    private boolean heard;
    private int silentRounds;
    private int lowOnlyRounds;

    EchoCheck(Switch connection, long nowNanos) {
        this.connection = connection;
        hasQueues = !connection.hasFastPath();
        judged = true;
        sentNanos = nowNanos - ROUND_NANOS;
        tick(nowNanos);
    }

    /** Whether packets may be put in any queue but the lowest. */
    boolean hasQueues() {
        return hasQueues;
    }

    boolean lacksQueues() {
        return !hasQueues && lowOnlyRounds >= CONVINCING_ROUNDS;
    }

    boolean lacksCpuPort() {
        return !hasQueues && !heard && silentRounds >= CONVINCING_ROUNDS;
    }

    /** Some packet has come from the switch, however late. */
    void heard() {
        heard = true;
    }

    void tick(long nowNanos) {
        if (hasQueues) {
            return;
        }
        if (judged && nowNanos - sentNanos >= (lacksQueues() || lacksCpuPort() ? CONVINCED_ROUND_NANOS : ROUND_NANOS)) {
            judged = false;
            sentNanos = nowNanos;
            high = connection.echo(true).exceptionally(failure -> false);
            low = connection.echo(false).exceptionally(failure -> false);
        }
        hasQueues = high.getNow(false);
        if (!judged && high.isDone() && low.isDone()) {
            judged = true;
            heard |= low.join();
            lowOnlyRounds += low.join() ? 1 : 0;
            silentRounds += low.join() ? 0 : 1;
        }
    }
}
