package org.merp.testbed.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;
import org.merp.transport.wire.PacketType;

class ControlShareTest {
    private static final int IP_AND_UDP_BYTES = 28;
    private static final int CAPTURED_BYTES = 64;

    private final ControlShare share = new ControlShare();

    @ParameterizedTest
    @EnumSource(names = "DATA", mode = EnumSource.Mode.EXCLUDE)
    void everyTypeButDataIsControl(PacketType type) {
        share.add(packet(PacketType.DATA, 1400));
        share.add(packet(type, 100));
        share.add(packet(type, 100));

        assertThat(share.perMille()).isEqualTo(125);
    }

    @Test
    void otherTrafficCountsOnlyTowardsTheWhole() {
        share.add(packet(PacketType.DET, 100));
        share.add(packet(PacketType.DET, 300).put(9, (byte) 6)); // TCP
        share.add(packet(PacketType.DET, 300).put(IP_AND_UDP_BYTES, (byte) 'X')); // other UDP
        share.add(packet(PacketType.DET, 300).putShort(6, (short) 185)); // a later fragment

        assertThat(share.perMille()).isEqualTo(100);
    }

    @Test
    void anIdleLinkHasNone() {
        assertThat(share.perMille()).isZero();
    }

    private static ByteBuffer packet(PacketType type, int ipBytes) {
        Header header = new Header();
        header.type = type;
        ByteBuffer ip = ByteBuffer.allocate(ipBytes);
        ip.put(0, (byte) 0x45).putShort(2, (short) ipBytes).put(9, (byte) 17);
        HeaderCodec.encode(header, ip.position(IP_AND_UDP_BYTES));
        return ip.position(0).limit(CAPTURED_BYTES);
    }
}
