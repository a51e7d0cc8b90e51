package org.merp.inspect.answer;

import java.util.List;

/** A flow. The figures of a plan are null while it has none. */
public class FlowRow extends FlowRef {
    public String source;
    public String destination;
    public long sizeBytes;
    public long remainingBytes;
    public long ageNanos;
    public Long deadlineNanos;
    public boolean demoted;
    public Long measuredBps;
    public long reportedAgoNanos;
    public Long movedAgoNanos;
    public String plannedState;
    public String rank;
    public Double expansionRatio;
    public Long virtualDeadlineNanos;
    public Long asrBps;
    public Long esrBps;
    public List<String> path;
    public String scheduler;
}
