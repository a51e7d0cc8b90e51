package org.merp.inspect.answer;

/** A link, and how much it has been seen to carry. */
public class MeasuredLink extends LinkRef {
    /** The port's byte counter, which counts all traffic. */
    public static final String BY_COUNTER = "counter";

    /** The sum of the measured rates of the flows that are planned on it. */
    public static final String BY_FLOWS = "flows";

    public long measuredBps;
    public String measuredBy;
}
