package org.merp.experiment.topology;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.input.TextFile;
import org.merp.text.UnitParser;
import org.merp.text.UserText;

/**
 * htsim's description of a Clos network of two or three tiers: {@code Nodes}, {@code Tiers} and {@code Podsize}, then a
 * block for each {@code Tier}. A switch's latency is added to the links below it.
 */
final class TiersFormat {
    private static final List<String> KEYS = List.of(
            "nodes",
            "tiers",
            "podsize",
            "tier",
            "downlink_speed_gbps",
            "radix_down",
            "radix_up",
            "downlink_latency_ns",
            "switch_latency_ns",
            "oversubscribed",
            "bundle",
            "queue_up",
            "queue_down");
    private static final int HEADER = -1;

    private final TextFile file;
    private final CablingBuilder cabling;
    private final Map<List<Object>, TextFile.Line> values = new HashMap<>();

    private TiersFormat(TextFile file) {
        this.file = file;
        cabling = new CablingBuilder(file);
    }

    static boolean begins(List<String> first) {
        return first.size() == 2 && KEYS.contains(first.get(0).toLowerCase(Locale.ROOT));
    }

    static Cabling read(TextFile file, List<TextFile.Line> lines) {
        TiersFormat format = new TiersFormat(file);
        int tier = HEADER;
        for (TextFile.Line line : lines) {
            String key = line.words().get(0).toLowerCase(Locale.ROOT);
            if (!KEYS.contains(key) || line.words().size() != 2) {
                throw file.refusal(
                        line.number(),
                        key.equals("connections")
                                ? "this is an htsim connection matrix; give it with --flows"
                                : "expected a key and its value; " + UserText.suggest(key, KEYS));
            }
            tier = key.equals("tier") ? format.whole(line, 0, 2) : tier;
            TextFile.Line earlier = format.values.put(List.of(tier, key), line);
            if (earlier != null) {
                throw file.refusal(line.number(), key + " is already set on line " + earlier.number());
            }
        }
        return format.wire();
    }

    private Cabling wire() {
        int hosts = whole(line(HEADER, "nodes"), 2, InputLimits.HOSTS);
        boolean pods = whole(line(HEADER, "tiers"), 2, 3) == 3;
        int perRack = count(0, "radix_down");
        int racks = divide(hosts, perRack, 0, "radix_down");
        int racksPerPod = pods ? divide(count(HEADER, "podsize"), perRack, HEADER, "podsize") : racks;
        int podCount = divide(racks, racksPerPod, HEADER, "podsize");
        int spinesPerPod = divide(count(0, "radix_up"), bundle(1), 0, "radix_up");
        checkRadix(1, racksPerPod);
        int coresPerSpine = pods ? divide(count(1, "radix_up"), bundle(2), 1, "radix_up") : 0;
        String leaf = pods ? "e" : "l";
        String spine = pods ? "a" : "s";
        for (int host = 0; host < hosts; host++) {
            cabling.host("h" + (host + 1), line(HEADER, "nodes").number());
        }
        declare(leaf, racks, 0);
        declare(spine, (long) podCount * spinesPerPod, 1);
        for (int host = 0; host < hosts; host++) {
            join("h", host, leaf, host / perRack, 0);
        }
        for (int link = 0; link < racks * spinesPerPod; link++) {
            int rack = link / spinesPerPod;
            join(leaf, rack, spine, rack / racksPerPod * spinesPerPod + link % spinesPerPod, 1);
        }
        if (pods) {
            checkRadix(2, podCount);
            declare("c", (long) spinesPerPod * coresPerSpine, 2);
            for (int link = 0; link < podCount * spinesPerPod * coresPerSpine; link++) {
                join(spine, link / coresPerSpine, "c", link % (spinesPerPod * coresPerSpine), 2);
            }
        }
        return cabling.build(Map.of());
    }

    private void declare(String prefix, long count, int tier) {
        for (long number = 1; number <= count; number++) {
            cabling.addSwitch(prefix + number, line(tier, "tier").number());
        }
    }

    private void join(String lowerPrefix, int lower, String upperPrefix, int upper, int tier) {
        TextFile.Line speed = line(tier, "downlink_speed_gbps");
        long rateBps =
                file.at(speed.number(), () -> UnitParser.rateBps(speed.words().get(1) + "G"));
        long delayNanos = whole(line(tier, "downlink_latency_ns"), 0, Integer.MAX_VALUE);
        if (has(tier, "switch_latency_ns")) {
            delayNanos += whole(line(tier, "switch_latency_ns"), 0, Integer.MAX_VALUE);
        }
        for (int copy = 0; copy < bundle(tier); copy++) {
            cabling.cable(
                    lowerPrefix + (lower + 1),
                    upperPrefix + (upper + 1),
                    OptionalLong.of(rateBps),
                    OptionalLong.of(delayNanos),
                    speed.number());
        }
    }

    private void checkRadix(int tier, int below) {
        if (count(tier, "radix_down") != below * bundle(tier)) {
            throw file.refusal(
                    line(tier, "radix_down").number(),
                    "a switch of this tier has " + below * bundle(tier) + " links down, by the rest of the file");
        }
    }

    private int divide(int whole, int part, int tier, String key) {
        if (whole % part != 0) {
            throw file.refusal(line(tier, key).number(), whole + " cannot be divided into groups of " + part);
        }
        return whole / part;
    }

    private int bundle(int tier) {
        return has(tier, "bundle") ? count(tier, "bundle") : 1;
    }

    private int count(int tier, String key) {
        return whole(line(tier, key), 1, InputLimits.HOSTS);
    }

    private int whole(TextFile.Line line, int least, int most) {
        long value = file.at(line.number(), () -> UnitParser.whole(line.words().get(1)));
        if (value < least || value > most) {
            throw file.refusal(line.number(), line.words().get(0) + " must be from " + least + " to " + most);
        }
        return (int) value;
    }

    private boolean has(int tier, String key) {
        return values.containsKey(List.of(tier, key));
    }

    private TextFile.Line line(int tier, String key) {
        if (!has(tier, key)) {
            throw file.refusal((tier == HEADER ? "the file" : "tier " + tier) + " has no " + key);
        }
        return values.get(List.of(tier, key));
    }
}
