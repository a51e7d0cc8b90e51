package org.merp.core.network;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;

/**
 * Which links of each node start a shortest path to each destination, worked out as it is asked for. Nodes go by their
 * numbers, hosts first, and a link by its place among those of its node. Safe to share between threads.
 */
final class NextHops {
    private static final int UNREACHABLE = -1;
    private static final int[] NONE = {};

    private final int hosts;
    /** The far end of each link of each node. */
    private final int[][] out;
    /** The near end of each link into each node. */
    private final int[][] in;

    private final Map<Integer, int[][]> byTarget = new ConcurrentHashMap<>();
    /** A node has the same choice for most targets, and keeps it once. */
    private final Map<List<Integer>, int[]> choices = new ConcurrentHashMap<>();

    NextHops(int hosts, int[][] out, int[][] in) {
        this.hosts = hosts;
        this.out = out;
        this.in = in;
    }

    /** Each node's links towards a destination. The caller must not change them. */
    IntFunction<int[]> towards(int destination) {
        if (destination >= hosts || in[destination].length != 1 || in[destination][0] < hosts) {
            int[][] ways = waysTo(destination);
            return node -> ways[node];
        }
        // The hosts of one switch share its ways.
        int rack = in[destination][0];
        int[][] ways = waysTo(rack);
        int last = 0;
        while (out[rack][last] != destination) {
            last++;
        }
        int[] down = {last};
        return node -> node == destination ? NONE : node == rack ? down : ways[node];
    }

    int farEnd(int node, int link) {
        return out[node][link];
    }

    private int[][] waysTo(int target) {
        int[][] ways = byTarget.get(target);
        return ways != null ? ways : byTarget.computeIfAbsent(target, this::search);
    }

    private int[][] search(int target) {
        int[] hops = distancesTo(target);
        int[][] ways = new int[out.length][];
        for (int node = 0; node < ways.length; node++) {
            List<Integer> links = new ArrayList<>();
            for (int link = 0; link < out[node].length && hops[node] > 0; link++) {
                int next = out[node][link];
                if (hops[next] == hops[node] - 1 && (next == target || next >= hosts)) {
                    links.add(link);
                }
            }
            ways[node] = choices.computeIfAbsent(
                    links, all -> all.stream().mapToInt(link -> link).toArray());
        }
        return ways;
    }

    private int[] distancesTo(int target) {
        int[] hops = new int[out.length];
        Arrays.fill(hops, UNREACHABLE);
        Deque<Integer> frontier = new ArrayDeque<>(List.of(target));
        hops[target] = 0;
        while (!frontier.isEmpty()) {
            int node = frontier.remove();
            for (int previous : in[node]) {
                if (hops[previous] == UNREACHABLE) {
                    hops[previous] = hops[node] + 1;
                    if (previous >= hosts) {
                        frontier.add(previous);
                    }
                }
            }
        }
        return hops;
    }
}
