package org.merp.sim.merp;

import java.util.SplittableRandom;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.SizeKnowledge;
import org.merp.sim.engine.Run;
import org.merp.sim.engine.SimFlow;
import org.merp.transport.protocol.Burst;

/** One flow of the trace. It goes as one MERP flow if its size is known, and otherwise as a {@link Burst}. */
final class MerpMessage {
    interface Starter {
        /** The place is null for a piece that is the whole. */
        void start(MerpMessage message, SimFlow piece, Burst.Place place);
    }

    private final SimFlow whole;
    private final Run run;
    private final Starter starter;

    /** Null if its size is known. */
    private final Burst burst;

    private long startedBytes;
    private long arrivedBytes;
    private int pieces;
    private boolean givenUp;

    MerpMessage(SimFlow whole, Run run, Starter starter) {
        this.whole = whole;
        this.run = run;
        this.starter = starter;
        Scenario scenario = run.scenario();
        if (scenario.sizes() == SizeKnowledge.UNKNOWN) {
            burst = new Burst(0, whole.startNanos);
        } else if (scenario.sizeError() > 1) {
            double factor = Math.pow(scenario.sizeError(), new SplittableRandom(~whole.index).nextDouble(-1, 1));
            burst = new Burst(Math.round(whole.sizeBytes * factor), whole.startNanos);
        } else {
            burst = null;
        }
    }

    /** Starts the next piece, if there is one. The application has all its bytes ready. */
    void startNext() {
        if (givenUp || (pieces > 0 && startedBytes == whole.sizeBytes)) {
            return;
        }
        long nowNanos = run.clock().nowNanos();
        long bytes = burst == null ? whole.sizeBytes : Math.min(burst.roomBytes(), whole.sizeBytes - startedBytes);
        startedBytes += bytes;
        pieces++;
        starter.start(
                this,
                burst == null ? whole : whole.part(pieces - 1, bytes, nowNanos),
                burst == null ? null : burst.next(bytes, nowNanos));
    }

    boolean hasMore() {
        return startedBytes < whole.sizeBytes;
    }

    void arrived(SimFlow piece) {
        arrivedBytes += piece.sizeBytes;
        if (arrivedBytes == whole.sizeBytes) {
            run.complete(whole);
        }
    }

    void giveUp() {
        givenUp = true;
        run.giveUp(whole);
    }
}
