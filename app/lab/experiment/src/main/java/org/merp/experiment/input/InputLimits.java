package org.merp.experiment.input;

import java.util.Locale;
import org.merp.experiment.InputException;

/** The largest inputs that are accepted. Each is checked before any work that grows with it. */
public final class InputLimits {
    public static final int HOSTS = 8_192;
    public static final int SWITCHES = 2_048;
    public static final int CABLES = 32_768;
    public static final int FLOWS = 1_000_000;
    public static final int SEEDS = 100;
    public static final int FLOWS_OVER_ALL_SEEDS = 5_000_000;
    public static final long FLOW_BYTES = 100_000_000_000L;

    /** A million seconds, which leaves room to add times and to count them in picoseconds. */
    public static final long TIME_NANOS = 1_000_000_000_000_000L;

    public static final int DATA_FILE_BYTES = 128_000_000;
    public static final int RESULT_FILE_BYTES = 1_000_000_000;
    public static final int SCENARIO_FILE_BYTES = 1_000_000;

    private InputLimits() {}

    /** Refuses a count of things that is past its limit. */
    public static void check(double count, long limit, String things) {
        if (count > limit) {
            throw new InputException(String.format(Locale.ROOT, "%,.0f %s; the limit is %,d", count, things, limit));
        }
    }
}
