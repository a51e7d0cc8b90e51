package org.merp.control.packet;

import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import java.nio.ByteBuffer;
import java.security.SecureRandom;

/**
 * Writes and recognises LLDP link probes. Each is signed with a key of this instance's own, so a host, or an earlier
 * controller's frame, cannot claim to be some other port.
 */
public final class LldpProbes {
    static final short ETHER_TYPE = (short) 0x88cc;

    /** BDDP, which is LLDP sent to the broadcast address. */
    static final short BROADCAST_ETHER_TYPE = (short) 0x8942;

    private static final long BROADCAST_MAC = 0xffff_ffff_ffffL;
    private static final long NEAREST_BRIDGE_MAC = 0x0180_c200_000eL;
    private static final long SOURCE_MAC = 0x024d_4552_5000L;
    private static final int CHASSIS_ID = 1;
    private static final int PORT_ID = 2;
    private static final int TTL = 3;
    private static final byte LOCALLY_ASSIGNED = 7;
    private static final short TTL_SECONDS = 120;

    // The chassis id is the switch's id, and the port id is the port's number and the signature.
    private static final int SWITCH_AT = 17;
    private static final int PORT_AT = 28;
    private static final int SIGNED_BYTES = 40;

    /** Ethernet's least. The zeros after the last field are LLDP's end mark and padding. */
    private static final int FRAME_BYTES = 60;

    private final HashFunction signature;

    public LldpProbes() {
        SecureRandom random = new SecureRandom();
        signature = Hashing.sipHash24(random.nextLong(), random.nextLong());
    }

    /** For the nodes of a cluster, which recognise each other's probes by the secret that they share. */
    public LldpProbes(String secret) {
        ByteBuffer key =
                ByteBuffer.wrap(Hashing.sha256().hashUnencodedChars(secret).asBytes());
        signature = Hashing.sipHash24(key.getLong(), key.getLong());
    }

    public byte[] frame(long switchId, int port) {
        return frame(switchId, port, NEAREST_BRIDGE_MAC, ETHER_TYPE);
    }

    /** The same probe in a form that a bridge passes on. */
    public byte[] broadcastFrame(long switchId, int port) {
        return frame(switchId, port, BROADCAST_MAC, BROADCAST_ETHER_TYPE);
    }

    private byte[] frame(long switchId, int port, long destinationMac, short etherType) {
        byte[] frame = new byte[FRAME_BYTES];
        ByteBuffer out = FrameCodec.ethernet(frame, SOURCE_MAC, destinationMac, etherType);
        field(out, CHASSIS_ID, 1 + Long.BYTES).put(LOCALLY_ASSIGNED).putLong(switchId);
        field(out, PORT_ID, 1 + Integer.BYTES + Long.BYTES)
                .put(LOCALLY_ASSIGNED)
                .putInt(port);
        out.putLong(signature.newHasher().putLong(switchId).putInt(port).hash().asLong());
        field(out, TTL, Short.BYTES).putShort(TTL_SECONDS);
        return frame;
    }

    ParsedFrame read(ByteBuffer frame) {
        if (frame.limit() < SIGNED_BYTES) {
            return new ParsedFrame.Foreign();
        }
        boolean broadcast = frame.getShort(12) == BROADCAST_ETHER_TYPE;
        ParsedFrame.Probe claim = new ParsedFrame.Probe(frame.getLong(SWITCH_AT), frame.getInt(PORT_AT), broadcast);
        byte[] expected =
                broadcast ? broadcastFrame(claim.switchId(), claim.port()) : frame(claim.switchId(), claim.port());
        ByteBuffer genuine = ByteBuffer.wrap(expected, 0, SIGNED_BYTES);
        return genuine.equals(frame.duplicate().position(0).limit(SIGNED_BYTES)) ? claim : new ParsedFrame.Foreign();
    }

    private static ByteBuffer field(ByteBuffer out, int type, int lengthBytes) {
        return out.putShort((short) (type << 9 | lengthBytes));
    }
}
