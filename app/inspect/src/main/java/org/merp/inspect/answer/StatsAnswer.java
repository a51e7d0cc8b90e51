package org.merp.inspect.answer;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The answer to {@code stats}. */
public final class StatsAnswer {
    public String leader;
    public List<ShardRow> shards = new ArrayList<>();
    public int switches;
    public int links;
    public int hosts;
    public int rules;
    public int flows;
    public Double worstRatio;
    public Map<String, Integer> states;
    public Map<String, Long> outcomes = new LinkedHashMap<>();
    public RatioHistogram ratios = new RatioHistogram();
    public DeadlineCounts deadlines = new DeadlineCounts();
    public LoopLatency latency;
    public Map<String, Long> counters;
    public Map<String, Long> gauges;
    public SettingValues settings = new SettingValues();

    /** One node that schedules, and its part of the whole. */
    public static final class ShardRow {
        public String node;
        public List<String> switches;
        public int flows;
        public int rules;
        public LoopLatency latency;
    }

    /** The final expansion ratios of the flows that were delivered. */
    public static final class RatioHistogram {
        public long count;
        public double sum;

        /** How many were no greater than each bound. The last is {@code +Inf}. */
        public Map<String, Long> buckets = new LinkedHashMap<>();
    }

    /** The flows with a deadline whose outcome is known. */
    public static final class DeadlineCounts {
        public long met;
        public long missed;
        public Double shareMet;
    }

    /** From a flow's report to its rules. */
    public static final class LoopLatency {
        public long count;
        public long sumNanos;
        public Long medianNanos;
        public Long p99Nanos;
    }

    /** The scheduler's settings. */
    public static final class SettingValues {
        public String policy;
        public String routing;
        public double alpha;
        public double theta;
        public double fairness;
        public int tableLimit;
        public long controlDelayNanos;
        public boolean fastPath;
    }
}
