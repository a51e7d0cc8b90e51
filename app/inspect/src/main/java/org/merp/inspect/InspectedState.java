package org.merp.inspect;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.merp.core.network.ShardMap;
import org.merp.core.scheduler.Scheduler;
import org.merp.inspect.answer.Problem;
import org.merp.inspect.observed.Observations;

/** What a controller lets the {@link Inspector} see, between two of its steps. The controller fills it in. */
public final class InspectedState {
    /** Live, like {@link #observed}: use these two on the scheduler's thread only. */
    public Scheduler scheduler;

    public Observations observed;

    /** The time on the scheduler's clock. */
    public long nowNanos;

    /** The controller node that leads the others, if there are any. */
    public String leader;

    /** The node that this is. */
    public String self = "";

    /** The nodes of all the shards, by their numbers. */
    public List<String> shardNames = List.of("");

    /** What the other shards have sent for the query in hand. */
    final List<ShardShare> others = new ArrayList<>();

    /** What people call a host or switch of the scheduler's network. */
    public Function<String, String> displayNames;

    /** How many switches are connected and have their routes. */
    public int switches;

    /** How many cables join two switches. */
    public int links;

    public int hosts;

    /** Totals that only grow, by names in snake_case. */
    public final Map<String, Long> counters = new TreeMap<>();

    /** Present values, by names in snake_case that end in their unit. */
    public final Map<String, Long> gauges = new TreeMap<>();

    /** What stops or spoils scheduling now. */
    public final List<Problem> problems = new ArrayList<>();

    /** The names of the switches' ports, where a switch gives them. */
    public final List<String> interfaces = new ArrayList<>();

    /** From a flow's report to its rules. */
    public LatencySummary latency;

    /** Gives the node that schedules a host's flows or drives a switch, or null. Any thread may use what it returns. */
    Function<String, String> schedulers() {
        ShardMap shards = scheduler.shards();
        return node -> shards.of(node) == ShardMap.NOBODY ? null : shardNames.get(shards.of(node));
    }
}
