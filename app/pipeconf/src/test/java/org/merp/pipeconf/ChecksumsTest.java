package org.merp.pipeconf;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.merp.transport.wire.PacketType;

class ChecksumsTest extends SwitchTestBase {
    private static final int INTACT = 0xffff;

    private final Frame frame = new Frame(Frame.flowTo(2, 1), Frame.header(PacketType.DATA, 10));

    @BeforeEach
    void startSwitch() throws Exception {
        startShipped();
        frame.dscp = 0;
    }

    @Test
    void rewrittenPacketHasNewAndValidChecksums() throws Exception {
        ByteBuffer in = Frame.bytes(frame.hex());
        ByteBuffer out = Frame.bytes(pass(frame).frame());

        assertThat(out.getShort(Frame.IP_CHECKSUM_AT)).isNotEqualTo(in.getShort(Frame.IP_CHECKSUM_AT));
        assertThat(out.getShort(Frame.UDP_CHECKSUM_AT)).isNotEqualTo(in.getShort(Frame.UDP_CHECKSUM_AT));
        assertThat(Frame.ipSum(out)).isEqualTo(INTACT);
        assertThat(Frame.udpSum(out)).isEqualTo(INTACT);
    }

    @Test
    void corruptionIsNotLaundered() throws Exception {
        ByteBuffer in = Frame.bytes(frame.hex());
        in.array()[Frame.IP_AT + 4] ^= 1;
        in.array()[Frame.PAYLOAD_AT + 16] ^= 1; // asr, which the switch overwrites
        ByteBuffer out = Frame.bytes(pass(HexFormat.of().formatHex(in.array())).frame());

        assertThat(Frame.ipSum(out)).isEqualTo(Frame.ipSum(in)).isNotEqualTo(INTACT);
        assertThat(Frame.udpSum(out)).isEqualTo(Frame.udpSum(in)).isNotEqualTo(INTACT);
    }

    @Test
    void absentUdpChecksumStaysAbsent() throws Exception {
        frame.checksummed = false;

        assertThat(Frame.bytes(pass(frame).frame()).getShort(Frame.UDP_CHECKSUM_AT))
                .isZero();
    }

    @Test
    void udpChecksumThatComesToZeroIsSentAsAllOnes() throws Exception {
        int checksum = Frame.bytes(pass(frame).frame()).getChar(Frame.UDP_CHECKSUM_AT);
        // Adding a packet's checksum to one of its words makes the checksum zero.
        frame.flow = Frame.flowTo(2, frame.flow.sourcePort() + checksum);
        ByteBuffer out = Frame.bytes(pass(frame).frame());

        assertThat(out.getShort(Frame.UDP_CHECKSUM_AT)).isEqualTo((short) 0xffff);
        assertThat(Frame.udpSum(out)).isEqualTo(INTACT);
    }
}
