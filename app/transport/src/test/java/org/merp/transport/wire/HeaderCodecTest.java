package org.merp.transport.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.merp.core.flow.Rank;

class HeaderCodecTest {
    private static final int FIRST_REWRITTEN = 10;
    private static final int PAST_REWRITTEN = 28;

    /** The table in docs/protocol.md, spelled out. These bytes are a promise. */
    @Test
    void versionOneHasTheDocumentedLayout() {
        assertThat(Arrays.copyOf(encode(sample(PacketType.DET), 0), 56))
                .asHexString()
                .isEqualTo("4D525001" + "CAFEF00D" + "03" + "05" + "01" + "02" + "11223344" + "000F3E58" + "FFFFFFFF"
                        + "000C3500" + "010000000003" + "000000000100" + "AABBCCDDEEFF" + "0584" + "000003E8"
                        + "00000007");
        assertThat(Arrays.copyOfRange(encode(sample(PacketType.BOOST), 0), 28, 40))
                .asHexString()
                .isEqualTo("00000005" + "80000001" + "8000" + "0002");
    }

    @ParameterizedTest
    @EnumSource
    void everyTypeSurvivesTheWire(PacketType type) {
        Header header = sample(type);

        assertThat(HeaderCodec.decode(ByteBuffer.wrap(encode(header, header.dataBytes()))))
                .get()
                .usingRecursiveComparison()
                .isEqualTo(header);
    }

    @Test
    void anyFlippedBitIsCaughtExceptWhereSwitchesWrite() {
        Header header = sample(PacketType.DATA);
        byte[] datagram = encode(header, header.dataBytes());
        for (int bit = 0; bit < 8 * datagram.length; bit++) {
            datagram[bit / 8] ^= (byte) (1 << bit % 8);
            assertThat(HeaderCodec.decode(ByteBuffer.wrap(datagram)).isPresent())
                    .as("bit %d", bit)
                    .isEqualTo(bit / 8 >= FIRST_REWRITTEN && bit / 8 < PAST_REWRITTEN);
            datagram[bit / 8] ^= (byte) (1 << bit % 8);
        }
    }

    @Test
    void headerThatContradictsItselfIsMalformed() {
        assertMalformed(PacketType.DATA, 1411, header -> {});
        assertMalformed(PacketType.DATAACK, 1, header -> {});
        assertMalformed(PacketType.SYN, 256, header -> {});
        assertMalformed(PacketType.SYN, 0, header -> header.segmentBytes = 0);
        assertMalformed(PacketType.SYN, 0, header -> header.segmentBytes = 1);
        assertMalformed(PacketType.DET, 0, header -> header.remainingBytes = header.sizeBytes + 1);
        assertMalformed(PacketType.DATA, 1412, header -> header.sequence = -1);
        assertMalformed(PacketType.DATA, 0, header -> header.sequence = Integer.MAX_VALUE);
    }

    @Property(seed = "1")
    void noiseIsMalformed(@ForAll byte[] noise) {
        assertThat(HeaderCodec.decode(ByteBuffer.wrap(noise))).isEmpty();
    }

    private static void assertMalformed(PacketType type, int payloadBytes, Consumer<Header> change) {
        Header header = sample(type);
        change.accept(header);
        assertThat(HeaderCodec.decode(ByteBuffer.wrap(encode(header, payloadBytes))))
                .isEmpty();
    }

    private static byte[] encode(Header header, int payloadBytes) {
        byte[] datagram = new byte[HeaderCodec.BYTES + payloadBytes];
        HeaderCodec.encode(header, ByteBuffer.wrap(datagram));
        return datagram;
    }

    private static Header sample(PacketType type) {
        Header header = new Header();
        header.type = type;
        header.transferId = 0xcafef00d;
        header.flags = Header.CLAIM | Header.REPORT;
        header.rank = Rank.SECOND;
        header.hops = 2;
        header.urgency = 0x11223344;
        header.asrKbps = 999_000;
        header.thetaKbps = 800_000;
        header.ageNanos = 0xaabbccddeeffL;
        header.segmentBytes = 1412;
        header.deadlineMicros = 1000;
        header.sequence = 7;
        if (type.isAnswer()) {
            header.cumulative = 5;
            header.selective = 0x80000001;
            header.window = 0x8000;
            header.status = TransferStatus.EXISTS;
        } else {
            header.sizeBytes = (1L << 40) + 3;
            header.remainingBytes = 256;
        }
        return header;
    }
}
