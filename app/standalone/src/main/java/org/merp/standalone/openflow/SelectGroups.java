package org.merp.standalone.openflow;

import static org.merp.standalone.openflow.OpenFlowCodec.OF;

import com.google.common.hash.Hashing;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.projectfloodlight.openflow.protocol.OFBucket;
import org.projectfloodlight.openflow.protocol.OFGroupType;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFPort;

/**
 * One switch's select groups: one for each set of ports that a route uses. A group's id is a hash of its ports, so a
 * controller knows an earlier one's groups without reading them, and a group is never modified while in use.
 */
final class SelectGroups {
    private final Consumer<OFMessage> out;
    private final Map<Integer, OFGroup> byDestination = new HashMap<>();
    private final Map<OFGroup, Integer> uses = new HashMap<>();

    SelectGroups(Consumer<OFMessage> out) {
        this.out = out;
    }

    static OFGroup idOf(List<Integer> ports) {
        return OFGroup.of(
                Hashing.murmur3_32_fixed().hashUnencodedChars(ports.toString()).asInt() >>> 1);
    }

    /** Notes that a route in the switch uses a group. */
    void adopt(int destinationIp, OFGroup group) {
        byDestination.put(destinationIp, group);
        uses.merge(group, 1, Integer::sum);
    }

    /** Deletes the groups that are present and were not adopted. */
    void reconcile(Set<OFGroup> present) {
        present.stream().filter(group -> !uses.containsKey(group)).forEach(this::delete);
    }

    /**
     * Moves a destination to the group for some ports, or to none if there are fewer than two. The write that repoints
     * its entries runs after the new group exists and before the old one goes, which would take them along.
     */
    void move(int destinationIp, List<Integer> ports, Runnable write) {
        OFGroup old = byDestination.remove(destinationIp);
        if (ports.size() > 1) {
            if (!uses.containsKey(idOf(ports))) {
                add(ports);
            }
            adopt(destinationIp, idOf(ports));
        }
        write.run();
        if (old != null && uses.merge(old, -1, Integer::sum) == 0) {
            uses.remove(old);
            out.accept(OF.barrierRequest());
            delete(old);
        }
    }

    private void add(List<Integer> ports) {
        out.accept(OF.buildGroupAdd()
                .setGroup(idOf(ports))
                .setGroupType(OFGroupType.SELECT)
                .setBuckets(
                        ports.stream().map(OFPort::of).map(SelectGroups::bucket).toList())
                .build());
        out.accept(OF.barrierRequest());
    }

    private static OFBucket bucket(OFPort port) {
        return OF.buildBucket()
                .setWeight(1)
                .setWatchPort(port)
                .setWatchGroup(OFGroup.ANY)
                .setActions(List.of(OF.actions().output(port, 0)))
                .build();
    }

    private void delete(OFGroup group) {
        out.accept(OF.buildGroupDelete()
                .setGroup(group)
                .setGroupType(OFGroupType.ALL)
                .build());
    }
}
