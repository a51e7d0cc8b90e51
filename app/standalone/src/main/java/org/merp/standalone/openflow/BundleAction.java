package org.merp.standalone.openflow;

import com.google.common.hash.Hashing;
import com.google.common.hash.PrimitiveSink;
import io.netty.buffer.ByteBuf;
import java.util.List;
import org.projectfloodlight.openflow.protocol.OFActionType;
import org.projectfloodlight.openflow.protocol.OFVersion;
import org.projectfloodlight.openflow.protocol.action.OFAction;

/**
 * Open vSwitch's {@code bundle} action: output to one live port of several, by a salted hash of the 5-tuple. It stands
 * in for a select group, whose hash under OpenFlow 1.3 leaves out UDP ports, so that all of two hosts' flows would
 * share one path. It must be in a flow entry: a group's bucket ignores it.
 */
record BundleAction(long salt, List<Integer> ports) implements OFAction {
    private static final int EXPERIMENTER = 0xffff;
    private static final int NICIRA = 0x2320;
    private static final int BUNDLE = 12;
    private static final int HIGHEST_RANDOM_WEIGHT = 1;
    private static final int SYMMETRIC_L3L4_WITH_UDP = 3;
    private static final int MEMBERS_ARE_PORTS = 0x0002;
    private static final int HEADER_BYTES = 32;
    private static final int UNUSED_HEADER_BYTES = 10;

    @Override
    public void writeTo(ByteBuf out) {
        int paddingBytes = -Short.BYTES * ports.size() & 7;
        out.writeShort(EXPERIMENTER).writeShort(HEADER_BYTES + Short.BYTES * ports.size() + paddingBytes);
        out.writeInt(NICIRA).writeShort(BUNDLE);
        out.writeShort(HIGHEST_RANDOM_WEIGHT).writeShort(SYMMETRIC_L3L4_WITH_UDP);
        out.writeShort(Hashing.murmur3_32_fixed().hashLong(salt).asInt());
        out.writeInt(MEMBERS_ARE_PORTS).writeShort(ports.size()).writeZero(UNUSED_HEADER_BYTES);
        ports.forEach(out::writeShort);
        out.writeZero(paddingBytes);
    }

    @Override
    public OFActionType getType() {
        return OFActionType.EXPERIMENTER;
    }

    @Override
    public OFVersion getVersion() {
        return OFVersion.OF_13;
    }

    @Override
    public void putTo(PrimitiveSink sink) {
        sink.putLong(salt);
        ports.forEach(sink::putInt);
    }

    @Override
    public OFAction.Builder createBuilder() {
        throw new UnsupportedOperationException("a bundle is built from its ports");
    }
}
