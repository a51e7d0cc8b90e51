package org.merp.control.loop;

import com.google.common.collect.Sets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.merp.core.flow.FlowKey;
import org.merp.core.network.Membership;
import org.merp.core.network.Network;
import org.merp.core.network.ShardMap;
import org.merp.dataplane.entry.PathEntry;
import org.merp.dataplane.entry.PlacedEntry;

/** Sends the entries of this shard's flows to the shards that drive their switches. Only path entries can be such. */
final class RemoteEntries {
    private final Map<FlowKey, Map<Integer, List<PlacedEntry>>> sent = new HashMap<>();
    private ShardCluster cluster = ShardCluster.ALONE;
    private ShardMap shards = new ShardMap(Network.builder().build(), Membership.ALONE);

    void setShards(ShardCluster members, ShardMap map) {
        cluster = members;
        shards = map;
    }

    /** @param renews whether to send what has been sent before too */
    void place(FlowKey key, List<PlacedEntry> placements, boolean renews) {
        if (shards.members().shards() == 1) {
            sent.remove(key);
            return;
        }
        Map<Integer, List<PlacedEntry>> byShard = placements.stream()
                .filter(placement -> placement.entry() instanceof PathEntry && !shards.isOwn(placement.switchName()))
                .collect(Collectors.groupingBy(placement -> shards.of(placement.switchName())));
        Map<Integer, List<PlacedEntry>> before = sent.getOrDefault(key, Map.of());
        for (int shard : Sets.intersection(
                Sets.union(byShard.keySet(), before.keySet()),
                Set.copyOf(shards.members().live()))) {
            List<PlacedEntry> wanted = byShard.getOrDefault(shard, List.of());
            byte[] message = new PathEntryMessage(key, wanted).bytes();
            if ((renews && !wanted.isEmpty())
                    || !Arrays.equals(
                            message, new PathEntryMessage(key, before.getOrDefault(shard, List.of())).bytes())) {
                cluster.send(shard, ShardCluster.PATH_ENTRIES, message);
            }
        }
        sent.compute(key, (any, old) -> byShard.isEmpty() ? null : byShard);
    }
}
