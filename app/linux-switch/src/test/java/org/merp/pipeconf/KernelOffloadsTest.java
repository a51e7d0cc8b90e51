package org.merp.pipeconf;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class KernelOffloadsTest extends SwitchTestBase {
    @Test
    void controllersCopyHasTheChecksumThatAHostLeftToItsInterfaceButKeepsADamagedOne() throws Exception {
        startShipped();
        String intact = new TestFrame(TestFrame.flowTo(99, 1), new byte[] {1, 2, 3}).hex();
        // The pseudo-header's words: 10.0.0.1, 10.0.0.99, UDP, and its length.
        String offloaded = withChecksum(intact, 0x0a00 + 1 + 0x0a00 + 99 + 17 + 8 + 3);
        String damaged = withChecksum(intact, 0x1234);

        assertThat(device.exchange(1, List.of(offloaded, damaged, intact)).packetIns())
                .extracting(in -> WiredSwitch.hex(in.getPayload()))
                .containsExactly(intact, damaged, intact);
    }

    private static String withChecksum(String frame, int checksum) {
        ByteBuffer bytes = TestFrame.bytes(frame).putChar(TestFrame.UDP_CHECKSUM_AT, (char) checksum);
        return HexFormat.of().formatHex(bytes.array());
    }
}
