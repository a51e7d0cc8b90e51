package org.merp.core.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An immutable graph of named hosts and switches. Hosts never forward. Everything is listed in the order in which it
 * was added, so equal inputs give equal routes. Safe to share between threads.
 */
public final class Network {

    private final List<String> hosts;
    private final List<String> switches;
    private final Set<Link> links;
    private final Map<String, Node> nodes = new HashMap<>();

    /** The hosts, then the switches. */
    private final Node[] nodeByIndex;

    private final NextHops nextHops;

    private Network(Builder builder) {
        hosts = List.copyOf(builder.hosts);
        switches = List.copyOf(builder.switches);
        links = Collections.unmodifiableSet(new LinkedHashSet<>(builder.links.values()));
        nodeByIndex = new Node[hosts.size() + switches.size()];
        for (int index = 0; index < nodeByIndex.length; index++) {
            boolean host = index < hosts.size();
            nodeByIndex[index] = new Node(index, host);
            nodes.put(host ? hosts.get(index) : switches.get(index - hosts.size()), nodeByIndex[index]);
        }
        for (Link link : links) {
            node(link.from()).out.add(link);
            node(link.to()).in.add(link);
        }
        nextHops = new NextHops(hosts.size(), ends(node -> node.out, Link::to), ends(node -> node.in, Link::from));
    }

    public static Builder builder() {
        return new Builder();
    }

    public List<String> hosts() {
        return hosts;
    }

    public List<String> switches() {
        return switches;
    }

    /** Every directed link. */
    public Set<Link> links() {
        return links;
    }

    public boolean isHost(String name) {
        Node node = nodes.get(name);
        return node != null && node.host;
    }

    public List<Link> linksFrom(String name) {
        return Collections.unmodifiableList(node(name).out);
    }

    /** The links out of a node that start a shortest path to the destination; empty if there is no path. */
    public List<Link> nextHops(String name, String destination) {
        List<Link> next = new ArrayList<>();
        Node node = nodes.get(name);
        Node end = nodes.get(destination);
        if (node != null && end != null) {
            for (int link : nextHops.towards(end.index).apply(node.index)) {
                next.add(node.out.get(link));
            }
        }
        return next;
    }

    /** Every shortest path; empty if there is none. */
    public List<Path> shortestPaths(String source, String destination) {
        PathSet paths = pathSet(source, destination);
        return IntStream.range(0, paths.size()).mapToObj(paths::path).collect(Collectors.toList());
    }

    /** The same, without an object for each. */
    public PathSet pathSet(String source, String destination) {
        Node start = nodes.get(source);
        Node end = nodes.get(destination);
        if (start == null || end == null) {
            return new PathSet(0);
        }
        IntFunction<int[]> ways = nextHops.towards(end.index);
        int hops = 0;
        for (int node = start.index; ways.apply(node).length > 0; hops++) {
            node = nextHops.farEnd(node, ways.apply(node)[0]);
        }
        PathSet paths = new PathSet(hops);
        extend(start.index, ways, new Link[hops], 0, paths);
        return paths;
    }

    /** This network with the cables between two nodes removed, in both directions. */
    public Network without(String a, String b) {
        Builder builder = builder();
        hosts.forEach(builder::addHost);
        switches.forEach(builder::addSwitch);
        for (Link link : links) {
            boolean cut = (link.from().equals(a) && link.to().equals(b))
                    || (link.from().equals(b) && link.to().equals(a));
            if (!cut) {
                builder.addLink(link);
            }
        }
        return builder.build();
    }

    /** Fills in the links from a node on, in every way, and adds each whole path. */
    private void extend(int node, IntFunction<int[]> ways, Link[] path, int hop, PathSet paths) {
        for (int link : ways.apply(node)) {
            path[hop] = nodeByIndex[node].out.get(link);
            if (hop == path.length - 1) {
                paths.add(path);
            } else {
                extend(nextHops.farEnd(node, link), ways, path, hop + 1, paths);
            }
        }
    }

    private int[][] ends(Function<Node, List<Link>> linksOf, Function<Link, String> end) {
        return Arrays.stream(nodeByIndex)
                .map(node -> linksOf.apply(node).stream()
                        .mapToInt(link -> node(end.apply(link)).index)
                        .toArray())
                .toArray(int[][]::new);
    }

    private Node node(String name) {
        Node node = nodes.get(name);
        if (node == null) {
            throw new IllegalArgumentException("no host or switch is named " + name);
        }
        return node;
    }

    private static final class Node {
        final int index;
        final boolean host;
        final List<Link> out = new ArrayList<>();
        final List<Link> in = new ArrayList<>();

        Node(int index, boolean host) {
            this.index = index;
            this.host = host;
        }
    }

    /** Collects nodes and links. Adding one twice is harmless. */
    public static final class Builder {
        private final Set<String> hosts = new LinkedHashSet<>();
        private final Set<String> switches = new LinkedHashSet<>();
        private final Map<Link, Link> links = new LinkedHashMap<>();
        private final Map<String, Integer> lastPort = new HashMap<>();

        private Builder() {}

        public Builder addHost(String name) {
            hosts.add(name);
            return this;
        }

        public Builder addSwitch(String name) {
            switches.add(name);
            return this;
        }

        /** Adds one direction, with the port numbers that the link names. */
        public Builder addLink(Link link) {
            links.put(link, link);
            lastPort.merge(link.from(), link.fromPort(), Math::max);
            lastPort.merge(link.to(), link.toPort(), Math::max);
            return this;
        }

        /** Adds both directions, on each node's next free port. Ports count from 1. */
        public Builder connect(String a, String b, long rateBps, long delayNanos) {
            Link link = new Link(
                    a, lastPort.getOrDefault(a, 0) + 1, b, lastPort.getOrDefault(b, 0) + 1, rateBps, delayNanos);
            return addLink(link).addLink(link.reverse());
        }

        public Network build() {
            return new Network(this);
        }
    }
}
