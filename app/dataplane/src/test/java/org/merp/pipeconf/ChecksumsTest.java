package org.merp.pipeconf;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.merp.transport.wire.PacketType;

class ChecksumsTest extends SwitchTestBase {
    private static final int INTACT = 0xffff;

    private final TestFrame frame = new TestFrame(TestFrame.flowTo(2, 1), TestFrame.header(PacketType.DATA, 10));

    @BeforeEach
    void startSwitch() throws Exception {
        startShipped();
        frame.dscp = 0;
    }

    @Test
    void rewrittenPacketHasNewAndValidChecksums() throws Exception {
        ByteBuffer in = TestFrame.bytes(frame.hex());
        ByteBuffer out = TestFrame.bytes(pass(frame).frame());

        assertThat(out.getShort(TestFrame.IP_CHECKSUM_AT)).isNotEqualTo(in.getShort(TestFrame.IP_CHECKSUM_AT));
        assertThat(out.getShort(TestFrame.UDP_CHECKSUM_AT)).isNotEqualTo(in.getShort(TestFrame.UDP_CHECKSUM_AT));
        assertThat(TestFrame.ipSum(out)).isEqualTo(INTACT);
        assertThat(TestFrame.udpSum(out)).isEqualTo(INTACT);
    }

    @Test
    void corruptionIsNotLaundered() throws Exception {
        ByteBuffer in = TestFrame.bytes(frame.hex());
        in.array()[TestFrame.IP_AT + 4] ^= 1;
        in.array()[TestFrame.PAYLOAD_AT + 16] ^= 1; // asr, which the switch overwrites
        ByteBuffer out =
                TestFrame.bytes(pass(HexFormat.of().formatHex(in.array())).frame());

        assertThat(TestFrame.ipSum(out)).isEqualTo(TestFrame.ipSum(in)).isNotEqualTo(INTACT);
        assertThat(TestFrame.udpSum(out)).isEqualTo(TestFrame.udpSum(in)).isNotEqualTo(INTACT);
    }

    @Test
    void absentUdpChecksumStaysAbsent() throws Exception {
        frame.checksummed = false;

        assertThat(TestFrame.bytes(pass(frame).frame()).getShort(TestFrame.UDP_CHECKSUM_AT))
                .isZero();
    }

    @Test
    void udpChecksumThatComesToZeroIsSentAsAllOnes() throws Exception {
        int checksum = TestFrame.bytes(pass(frame).frame()).getChar(TestFrame.UDP_CHECKSUM_AT);
        // Adding a packet's checksum to one of its words makes the checksum zero.
        frame.flow = TestFrame.flowTo(2, frame.flow.sourcePort() + checksum);
        ByteBuffer out = TestFrame.bytes(pass(frame).frame());

        assertThat(out.getShort(TestFrame.UDP_CHECKSUM_AT)).isEqualTo((short) 0xffff);
        assertThat(TestFrame.udpSum(out)).isEqualTo(INTACT);
    }
}
