package org.merp.experiment.input;

import java.util.Locale;
import org.merp.experiment.InputException;

/** The largest inputs that are accepted. Each is checked before any work that grows with it. */
public final class InputLimits {
    public static final int HOSTS = 8_192;
    public static final int SWITCHES = 2_048;
    public static final int CABLES = 32_768;
    public static final int EQUAL_PATHS = 1_024;
    public static final int SWEEP_POINTS = 100;
    public static final int FLOWS = 1_000_000;
    public static final int SEEDS = 100;
    public static final int FLOWS_OVER_ALL_SEEDS = 5_000_000;
    public static final long FLOW_BYTES = 100_000_000_000L;

    /** A million seconds, which leaves room to add times and to count them in picoseconds. */
    public static final long TIME_NANOS = 1_000_000_000_000_000L;

    public static final int DATA_FILE_BYTES = 128_000_000;
    public static final int RESULT_FILE_BYTES = 1_000_000_000;
    public static final int TOPOLOGY_FILE_BYTES = 4_000_000;
    public static final int SCENARIO_FILE_BYTES = 1_000_000;

    private InputLimits() {}

    /** Returns a link's rate, if it is within the limits. */
    public static long rateBps(long value) {
        if (value < 10_000 || value > 10_000_000_000_000L) {
            throw new InputException("the rate must be from 10K to 10T bits a second");
        }
        return value;
    }

    /** Returns a link's delay, if it is within the limits. */
    public static long delayNanos(long value) {
        if (value < 0 || value > 1_000_000_000) {
            throw new InputException("the delay must be from 0 to 1s");
        }
        return value;
    }

    /** Refuses a count of things that is past its limit. */
    public static void check(double count, long limit, String things) {
        if (count > limit) {
            throw new InputException(String.format(Locale.ROOT, "%,.0f %s; the limit is %,d", count, things, limit));
        }
    }
}
