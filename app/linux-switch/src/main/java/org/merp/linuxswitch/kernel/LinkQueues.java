package org.merp.linuxswitch.kernel;

import java.util.ArrayList;
import java.util.List;
import org.merp.core.flow.Priority;

/**
 * The queues of one port, in HTB. Probes and ARP, other traffic, and MERP each own a share of the link, and borrow what
 * the others leave. MERP's three queues own next to nothing and only borrow, which makes their order strict. The
 * testbed's {@code links.py} gives its hosts the same, and a test compares the two.
 *
 * @param bufferPackets of each queue
 * @param otherShare the part of the link that is kept for traffic other than MERP's
 */
public record LinkQueues(long rateBps, int bufferPackets, double otherShare) {
    public static final int DEFAULT_BUFFER_PACKETS = 100;
    public static final double DEFAULT_OTHER_SHARE = 0.5;

    static final double DISCOVERY_SHARE = 0.01;

    /** A token bucket holds at least this much of the rate: what the link needs to catch up after a late timer. */
    private static final double TIMER_SLACK_SECONDS = 100e-6;

    /** It holds this many packets, if they take no longer than this. A packet that has to wait costs a timer. */
    private static final int BURST_PACKETS = 4;

    private static final double BURST_SECONDS = 500e-6;
    private static final int PACKET_BYTES = 1500;
    private static final List<String> DISCOVERY_ETHERTYPES = List.of("0x88cc", "0x8942", "0x806");

    /** For the classes 1:10, 1:11 and 1:12, which the program also names. */
    private static final List<List<Integer>> DSCPS = List.of(
            List.of(Priority.HIGH.dscp(), Priority.REPORT_DSCP),
            List.of(Priority.MIDDLE.dscp()),
            List.of(Priority.LOW.dscp()));

    /** Lines for {@code tc -batch}. The link counts IP bytes. */
    public List<String> commands(String interfaceName) {
        String dev = "dev " + interfaceName;
        double shared = 1 - DISCOVERY_SHARE;
        List<String> lines = new ArrayList<>();
        lines.add("qdisc add " + dev + " root handle 1: stab overhead -14 htb default 3");
        lines.add(htb(dev, "1:", "1:1", 1));
        lines.add(htb(dev, "1:1", "1:5", shared * (1 - otherShare)));
        lines.addAll(leaf(dev, "1:1", "1:2", DISCOVERY_SHARE, 0));
        lines.addAll(leaf(dev, "1:1", "1:3", shared * otherShare, DSCPS.size() + 1));
        for (int rank = 0; rank < DSCPS.size(); rank++) {
            lines.addAll(leaf(dev, "1:5", "1:1" + rank, 0, rank + 1));
            for (int dscp : DSCPS.get(rank)) {
                lines.add("filter add %s parent 1: prio 2 protocol ip u32 match ip tos %#x 0xfc flowid 1:1%s"
                        .formatted(dev, dscp << 2, rank));
            }
        }
        for (int i = 0; i < DISCOVERY_ETHERTYPES.size(); i++) {
            lines.add("filter add %s parent 1: prio %s protocol %s u32 match u32 0 0 flowid 1:2"
                    .formatted(dev, 3 + i, DISCOVERY_ETHERTYPES.get(i)));
        }
        return lines;
    }

    private List<String> leaf(String dev, String parent, String id, double share, int priority) {
        return List.of(
                htb(dev, parent, id, share) + " prio " + priority,
                "qdisc add " + dev + " parent " + id + " pfifo limit " + bufferPackets);
    }

    private String htb(String dev, String parent, String id, double share) {
        long bucket = Math.max(
                atLeast(1, rateBps / 8.0 * TIMER_SLACK_SECONDS),
                PACKET_BYTES * Math.min(BURST_PACKETS, (long) (rateBps / 8.0 * BURST_SECONDS / PACKET_BYTES)));
        return "class add %s parent %s classid %s htb rate %sbit burst %s ceil %sbit cburst %s quantum 1500"
                .formatted(dev, parent, id, atLeast(8, rateBps * share), atLeast(1, bucket * share), rateBps, bucket);
    }

    private static long atLeast(long least, double value) {
        return Math.max(least, (long) Math.rint(value));
    }
}
