package org.merp.experiment.workload;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.merp.experiment.InputException;
import org.merp.text.UserText;

/**
 * When each flow of a trace starts: at its own time, or when the last that it waits for has ended if that is later.
 * Flows are known by their place in the trace. Not thread-safe.
 */
public final class StartOrder {
    private static final long NEVER = Long.MAX_VALUE;

    private final int count;
    private final IntToLongFunction ownStartNanos;
    // Only of the flows that wait for others.
    private final Map<Integer, Long> heldUntilNanos = new HashMap<>();
    private final Map<Integer, Integer> awaited = new HashMap<>();

    private final BitSet dependent = new BitSet();
    private final Map<Integer, List<Integer>> followers = new HashMap<>();
    private final PriorityQueue<Integer> released;
    private int cursor;

    /**
     * Takes flows in order of their own start times.
     *
     * @param after the places of the flows that one waits for
     */
    public StartOrder(int count, IntToLongFunction ownStartNanos, IntFunction<List<Integer>> after) {
        this.count = count;
        this.ownStartNanos = ownStartNanos;
        released = new PriorityQueue<>(
                Comparator.<Integer>comparingLong(this::startNanos).thenComparing(Comparator.naturalOrder()));
        for (int flow = 0; flow < count; flow++) {
            for (int earlier : after.apply(flow)) {
                followers.computeIfAbsent(earlier, any -> new ArrayList<>()).add(flow);
                awaited.merge(flow, 1, Integer::sum);
                dependent.set(flow);
            }
        }
        cursor = dependent.nextClearBit(0);
    }

    public static StartOrder of(List<Flow> flows) {
        return new StartOrder(flows.size(), flow -> flows.get(flow).startNanos(), awaitedPlaces(flows));
    }

    /** For each flow, the places of those that it waits for. An id that the trace lacks is left out. */
    public static IntFunction<List<Integer>> awaitedPlaces(List<Flow> flows) {
        if (flows.stream().allMatch(flow -> flow.after().isEmpty())) {
            return flow -> List.of();
        }
        Map<String, Integer> places = new HashMap<>();
        for (int flow = 0; flow < flows.size(); flow++) {
            places.put(flows.get(flow).id(), flow);
        }
        return flow -> flows.get(flow).after().stream()
                .map(places::get)
                .filter(Objects::nonNull)
                .toList();
    }

    /** Refuses a trace in which a flow waits for an id that is not there, or in the end for itself. */
    public static void check(List<Flow> flows, IntFunction<String> where) {
        IntFunction<List<Integer>> after = awaitedPlaces(flows);
        StartOrder order = new StartOrder(flows.size(), flow -> 0, after);
        for (int flow = 0; flow < flows.size(); flow++) {
            if (order.awaited.getOrDefault(flow, 0) < flows.get(flow).after().size()) {
                List<String> unknown = new ArrayList<>(flows.get(flow).after());
                unknown.removeAll(flows.stream().map(Flow::id).collect(Collectors.toSet()));
                throw new InputException(where.apply(flow) + ": the flow comes after " + UserText.quote(unknown.get(0))
                        + ", but no flow of the run has that id");
            }
        }
        while (order.nextNanos() != NEVER) {
            order.ended(order.take(), 0);
        }
        int stuck = IntStream.range(0, flows.size())
                .filter(order.awaited::containsKey)
                .findFirst()
                .orElse(-1);
        for (BitSet seen = new BitSet(); stuck >= 0; ) {
            if (seen.get(stuck)) {
                throw new InputException(where.apply(stuck) + ": flow "
                        + UserText.quote(flows.get(stuck).id())
                        + " is in a cycle of flows that each come after the next, so none can start");
            }
            seen.set(stuck);
            stuck = after.apply(stuck).stream()
                    .filter(order.awaited::containsKey)
                    .findFirst()
                    .orElseThrow();
        }
    }

    /** When the next flow starts, as far as is known; {@link Long#MAX_VALUE} if none is free to. */
    public long nextNanos() {
        return Math.min(cursorNanos(), released.isEmpty() ? NEVER : startNanos(released.peek()));
    }

    /** Returns the flow that starts at {@link #nextNanos}, and moves on. */
    public int take() {
        if (!released.isEmpty() && startNanos(released.peek()) < cursorNanos()) {
            return released.remove();
        }
        int flow = cursor;
        cursor = dependent.nextClearBit(cursor + 1);
        return flow;
    }

    /** Call it once for a flow. */
    public void ended(int flow, long nanos) {
        for (int follower : followers.getOrDefault(flow, List.of())) {
            heldUntilNanos.put(follower, Math.max(startNanos(follower), nanos));
            if (awaited.compute(follower, (any, left) -> left == 1 ? null : left - 1) == null) {
                released.add(follower);
            }
        }
    }

    /** When a flow started. For one that still waits, the earliest that it could. */
    public long startNanos(int flow) {
        Long heldNanos = heldUntilNanos.get(flow);
        return heldNanos == null ? ownStartNanos.applyAsLong(flow) : heldNanos;
    }

    private long cursorNanos() {
        return cursor < count ? ownStartNanos.applyAsLong(cursor) : NEVER;
    }
}
