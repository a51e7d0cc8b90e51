package org.merp.controller.packet;

import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.onlab.packet.Ethernet;
import org.onlab.packet.LLDP;
import org.onlab.packet.LLDPTLV;
import org.onlab.packet.MacAddress;

/**
 * Writes and recognises LLDP link probes. Each is signed with a key of this instance's own, so a host, or an earlier
 * controller's frame, cannot claim to be some other port.
 */
public final class Probes {
    private static final byte LOCALLY_ASSIGNED = 7;
    private static final short TTL_SECONDS = 120;
    private static final MacAddress NEAREST_BRIDGE = MacAddress.valueOf("01:80:c2:00:00:0e");
    private static final MacAddress SOURCE = MacAddress.valueOf("02:4d:45:52:50:00");
    private static final Pattern IDENTITY = Pattern.compile("([0-9a-f]{16}) ([0-9]{1,9})/[0-9a-f]{16}");

    private final HashFunction signature;

    public Probes() {
        SecureRandom random = new SecureRandom();
        signature = Hashing.sipHash24(random.nextLong(), random.nextLong());
    }

    public byte[] frame(long switchId, int port) {
        LLDP lldp = new LLDP()
                .setChassisId(textField(LLDP.CHASSIS_TLV_TYPE, HexFormat.of().toHexDigits(switchId)))
                .setPortId(textField(LLDP.PORT_TLV_TYPE, signedPort(switchId, port)))
                .setTtl(field(LLDP.TTL_TLV_TYPE, ByteBuffer.allocate(Short.BYTES).putShort(TTL_SECONDS).array()));
        return new Ethernet()
                .setDestinationMACAddress(NEAREST_BRIDGE)
                .setSourceMACAddress(SOURCE)
                .setEtherType(Ethernet.TYPE_LLDP)
                .setPayload(lldp)
                .serialize();
    }

    Packet read(LLDP lldp) {
        String portId = text(lldp.getPortId());
        Matcher identity = IDENTITY.matcher(text(lldp.getChassisId()) + " " + portId);
        if (!identity.matches()) {
            return new Packet.Foreign();
        }
        long switchId = HexFormat.fromHexDigitsToLong(identity.group(1));
        int port = Integer.parseInt(identity.group(2));
        return portId.equals(signedPort(switchId, port)) ? new Packet.Probe(switchId, port) : new Packet.Foreign();
    }

    private String signedPort(long switchId, int port) {
        return port + "/" + signature.newHasher().putLong(switchId).putInt(port).hash();
    }

    private static String text(LLDPTLV field) {
        if (field == null || field.getValue() == null) {
            return "";
        }
        return new String(field.getValue(), 1, field.getValue().length - 1, StandardCharsets.US_ASCII);
    }

    private static LLDPTLV textField(byte type, String text) {
        return field(type, ((char) LOCALLY_ASSIGNED + text).getBytes(StandardCharsets.US_ASCII));
    }

    private static LLDPTLV field(byte type, byte[] value) {
        return new LLDPTLV().setType(type).setLength((short) value.length).setValue(value);
    }
}
