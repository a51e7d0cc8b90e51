package org.merp.experiment.topology;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.merp.core.network.Network;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.input.TextFile;
import org.merp.text.UserText;

/**
 * The shape of a network, named or from a file. Each host is on one cable, and a switch's ports count from 1. In a
 * named shape the hosts are {@code h1}…, rack by rack, and take the first ports.
 */
public final class Topology {
    private static final Pattern STAR = Pattern.compile("star:(\\d{1,18})");
    private static final Pattern TREE = Pattern.compile("tree:(\\d{1,18})[x×](\\d{1,18})");
    private static final Pattern FAT_TREE = Pattern.compile("fat-?tree:(\\d{1,18})");
    private static final Pattern LEAF_SPINE = Pattern.compile("leaf-?spine:(\\d{1,18}),(\\d{1,18}),(\\d{1,18})");

    private final String text;

    // One of the two is null.
    private final Consumer<Wiring> plan;
    private final Cabling cabling;

    private Topology(String text, Cabling cabling) {
        this.text = text;
        this.plan = null;
        this.cabling = cabling;
    }

    private Topology(String text, double hosts, double switches, double switchCables, Consumer<Wiring> plan) {
        InputLimits.check(hosts, InputLimits.HOSTS, "hosts in " + text);
        InputLimits.check(switches, InputLimits.SWITCHES, "switches in " + text);
        InputLimits.check(hosts + switchCables, InputLimits.CABLES, "cables in " + text);
        if (hosts < 2) {
            throw new InputException(text + " has fewer than two hosts");
        }
        this.text = text;
        this.plan = plan;
        this.cabling = null;
    }

    /** Reads a named shape, or else a file. */
    public static Topology of(String text, Path folder) {
        Path path = UserText.path(folder, text);
        boolean named = Stream.of(STAR, TREE, FAT_TREE, LEAF_SPINE)
                .anyMatch(form -> form.matcher(text).matches());
        return named || !(Files.exists(path) || text.matches(".*[./].*")) ? parse(text) : read(path);
    }

    /** Reads a file, and tells its format from its content. */
    public static Topology read(Path path) {
        TextFile file = TextFile.read(path, InputLimits.TOPOLOGY_FILE_BYTES);
        List<TextFile.Line> lines =
                file.lines().filter(line -> !line.isComment()).toList();
        List<String> first = lines.isEmpty() ? List.of() : lines.get(0).words();
        if (LinkListFormat.begins(first)) {
            return new Topology(file.name(), LinkListFormat.read(file, lines));
        }
        return new Topology(
                file.name(), TiersFormat.begins(first) ? TiersFormat.read(file, lines) : NamedNodesFormat.read(file));
    }

    /**
     * Reads {@code star:N} (switch {@code s1}), {@code tree:RxH} (R racks {@code e1}… of H hosts under {@code c1}),
     * {@code fattree:K} ({@code e1}…, {@code a1}…, {@code c1}…, pod by pod) or {@code leafspine:L,S,H} ({@code l1}…
     * with H hosts each, and {@code s1}…).
     */
    public static Topology parse(String text) {
        String spec = text.replace(" ", "").toLowerCase(Locale.ROOT);
        long[] star = numbers(STAR, spec);
        if (star.length > 0) {
            return new Topology(spec, (double) star[0], 1, 0, wiring -> wiring.racks("s", 1, (int) star[0]));
        }
        long[] tree = numbers(TREE, spec);
        if (tree.length > 0) {
            return twoTiers(spec, "e", tree[0], "c", 1, tree[1]);
        }
        long[] leafSpine = numbers(LEAF_SPINE, spec);
        if (leafSpine.length > 0) {
            return twoTiers(spec, "l", leafSpine[0], "s", leafSpine[1], leafSpine[2]);
        }
        long[] fatTree = numbers(FAT_TREE, spec);
        if (fatTree.length > 0) {
            return fatTree(spec, fatTree[0]);
        }
        throw new InputException(UserText.quote(text)
                + " is not a topology; use tree:RxH, star:N, fattree:K or leafspine:L,S,H, or give a file");
    }

    /** The network, with the same rate and delay on every link. */
    public Network build(long rateBps, long delayNanos) {
        return build(rateBps, rateBps, delayNanos);
    }

    /**
     * The network, with one rate on the hosts' links and another on the links between switches, unless a file states
     * its own. If it states every rate, they are scaled so that the fastest host has the given one.
     */
    public Network build(long hostRateBps, long uplinkRateBps, long delayNanos) {
        if (cabling != null) {
            return cabling.build(hostRateBps, uplinkRateBps, delayNanos);
        }
        Wiring wiring = new Wiring(Network.builder(), hostRateBps, uplinkRateBps, delayNanos);
        plan.accept(wiring);
        return wiring.network().build();
    }

    public boolean isFile() {
        return cabling != null;
    }

    /** The rate of the fastest host's link, if a file states the rate of every link. */
    public OptionalLong statedRateBps() {
        return isFile() && cabling.statesEveryRate() ? cabling.hostRateBps() : OptionalLong.empty();
    }

    /** The longest delay of a link, if a file states that of every link. */
    public OptionalLong statedDelayNanos() {
        return isFile() && cabling.statesEveryDelay() ? cabling.delayNanos() : OptionalLong.empty();
    }

    /** This topology as if its file stated no delay. */
    public Topology withoutDelays() {
        return isFile() ? new Topology(text, cabling.withoutDelays()) : this;
    }

    /** The hosts by the file's numbers for them; empty unless it numbers hosts and switches together. */
    public Map<Integer, String> hostByNode() {
        return isFile() ? cabling.hostByNode() : Map.of();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Topology topology && text.equals(topology.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    /** The form that {@link #of} reads. */
    @Override
    public String toString() {
        return text;
    }

    private static Topology twoTiers(String spec, String rack, long racks, String top, long tops, long hostsPerRack) {
        if (tops == 0) {
            throw new InputException(spec + " has no spine");
        }
        return new Topology(
                spec, (double) racks * hostsPerRack, (double) racks + tops, (double) racks * tops, wiring -> {
                    wiring.racks(rack, (int) racks, (int) hostsPerRack);
                    for (int r = 0; r < racks; r++) {
                        for (int t = 0; t < tops; t++) {
                            wiring.join(rack, r, top, t);
                        }
                    }
                });
    }

    private static Topology fatTree(String spec, long k) {
        if (k % 2 != 0) {
            throw new InputException(spec + " needs an even K");
        }
        double hosts = Math.pow((double) k, 3) / 4;
        int half = (int) (k / 2);
        return new Topology(spec, hosts, 1.25 * k * k, 2 * hosts, wiring -> {
            int perTier = 2 * half * half;
            wiring.racks("e", perTier, half);
            for (int edge = 0; edge < perTier; edge++) {
                for (int i = 0; i < half; i++) {
                    wiring.join("e", edge, "a", edge / half * half + i);
                }
            }
            for (int aggregation = 0; aggregation < perTier; aggregation++) {
                for (int i = 0; i < half; i++) {
                    wiring.join("a", aggregation, "c", aggregation % half * half + i);
                }
            }
        });
    }

    private static long[] numbers(Pattern form, String spec) {
        Matcher matcher = form.matcher(spec);
        return IntStream.rangeClosed(1, matcher.matches() ? matcher.groupCount() : 0)
                .mapToLong(group -> Long.parseLong(matcher.group(group)))
                .toArray();
    }

    /** Adds nodes as cables reach them. Indexes count from 0, and names from 1. */
    private record Wiring(Network.Builder network, long hostRateBps, long uplinkRateBps, long delayNanos) {
        void racks(String tier, int racks, int hostsPerRack) {
            for (int host = 0; host < racks * hostsPerRack; host++) {
                String name = "h" + (host + 1);
                String rack = tier + (host / hostsPerRack + 1);
                network.addHost(name).addSwitch(rack).connect(name, rack, hostRateBps, delayNanos);
            }
        }

        void join(String lowerTier, int lower, String upperTier, int upper) {
            String above = upperTier + (upper + 1);
            network.addSwitch(above).connect(lowerTier + (lower + 1), above, uplinkRateBps, delayNanos);
        }
    }
}
