package org.merp.control.loop;

import com.google.common.io.ByteArrayDataInput;
import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.merp.core.flow.FlowKey;
import org.merp.dataplane.entry.PathEntry;
import org.merp.dataplane.entry.PlacedEntry;

/** All the path entries that one flow needs in another shard's switches. None withdraws those that it had. */
final class PathEntryMessage {
    final FlowKey key;
    final List<PlacedEntry> placements;

    PathEntryMessage(FlowKey key, List<PlacedEntry> placements) {
        this.key = key;
        this.placements = placements;
    }

    static PathEntryMessage read(byte[] bytes) {
        ByteArrayDataInput in = ByteStreams.newDataInput(bytes);
        FlowKey key = new FlowKey(in.readInt(), in.readInt(), in.readInt(), in.readInt());
        List<PlacedEntry> placements = new ArrayList<>();
        for (int count = in.readInt(); count > 0; count--) {
            placements.add(new PlacedEntry(in.readUTF(), new PathEntry(key, in.readInt())));
        }
        return new PathEntryMessage(key, placements);
    }

    byte[] bytes() {
        ByteArrayDataOutput out = ByteStreams.newDataOutput();
        IntStream.of(key.sourceIp(), key.destinationIp(), key.sourcePort(), key.destinationPort(), placements.size())
                .forEach(out::writeInt);
        for (PlacedEntry placement : placements) {
            out.writeUTF(placement.switchName());
            out.writeInt(((PathEntry) placement.entry()).port());
        }
        return out.toByteArray();
    }
}
