package org.merp.pipeconf;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.Bytes;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Rank;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.SizeClass;
import org.merp.transport.wire.TransferStatus;

class DissectorTest {
    private static final FlowKey FLOW = new FlowKey(TestFrame.ip(1), TestFrame.ip(2), 40_001, 7000);

    @TempDir
    Path folder;

    @Test
    void showsEveryFieldOfASendersPacket() throws Exception {
        Header header = TestFrame.header(PacketType.DATA, 11);
        header.transferId = 0xabcdef01;
        header.flags = SizeClass.MEDIUM.flags();
        header.rank = Rank.REST;
        header.hops = 3;
        header.sizeBytes = 5_000_000_000L;
        header.remainingBytes = 4_999_999_999L;
        header.ageNanos = Header.AGE_MASK;
        header.deadlineMicros = 12;
        header.sequence = 13;
        String fields = "id type size_class rank hops urgency asr esr theta size remaining age segment deadline seq";

        assertThat(dissect(fields, TestFrame.datagram(header)))
                .containsExactly("0xabcdef01,2,1,2,3,11,9990000,4294967295,8000000,5000000000,4999999999,"
                        + "281474976710655,21,12,13");
    }

    @Test
    void showsAnAnswersOwnFieldsAndASynsName() throws Exception {
        Header answer = TestFrame.header(PacketType.FINACK, 1);
        answer.cumulative = 5;
        answer.selective = 6;
        answer.window = 7;
        answer.status = TransferStatus.BUSY;
        ByteBuffer syn = ByteBuffer.allocate(HeaderCodec.BYTES + 5);
        syn.put(HeaderCodec.BYTES, "a.bin".getBytes(StandardCharsets.UTF_8));
        HeaderCodec.encode(TestFrame.header(PacketType.SYN, 1), syn);

        assertThat(dissect("cumulative selective window status size name", TestFrame.datagram(answer), syn.array()))
                .containsExactly("5,0x00000006,7,5,,", ",,,,1000000,a.bin");
    }

    @Test
    void namesEachFlag() throws Exception {
        int[] flags = {Header.CLAIM, Header.RELEASE, Header.REPORT, Header.ABANDON, Header.ADVICE, Header.NO_ACK};
        byte[][] datagrams = new byte[flags.length][];
        for (int i = 0; i < flags.length; i++) {
            Header header = TestFrame.header(PacketType.DET, 1);
            header.flags = flags[i];
            datagrams[i] = TestFrame.datagram(header);
        }

        assertThat(dissect("flags.claim flags.release flags.report flags.abandon flags.advice flags.no_ack", datagrams))
                .map(line -> line.replace("True", "1").replace("False", "0").replace(",", ""))
                .containsExactly("100000", "010000", "001000", "000100", "000010", "000001");
    }

    @Test
    void splitsAWholeFlowIntoItsDataAndItsName() throws Exception {
        Header answer = TestFrame.header(PacketType.FINACK, 1);
        answer.flags = Header.WHOLE;
        Header part = TestFrame.header(PacketType.DATA, 1);
        part.segmentBytes = 1;

        assertThat(dissect(
                        "flags.whole flags.advice data name",
                        whole(2, "a.bin"),
                        whole(0, "b"),
                        whole(1, ""),
                        TestFrame.datagram(answer),
                        TestFrame.datagram(part)))
                .map(line -> line.replace("True", "1").replace("False", "0"))
                .containsExactly("1,,acd1,a.bin", "1,,,b", "1,,ac,", "1,,,", "0,,ac,");
    }

    @Test
    void showsTheLabelAndNamesEachSizeClass() throws Exception {
        for (SizeClass size : SizeClass.values()) {
            Header header = TestFrame.header(PacketType.DET, 0x1234_56f0);
            header.flags = size.flags();

            assertThat(tshark(List.of("-Omerp"), TestFrame.datagram(header)))
                    .contains("Label: 240", "Size class: " + size.name().toLowerCase(Locale.ROOT));
        }
    }

    @Test
    void separatesTheMarksFromTheRank() throws Exception {
        Header header = TestFrame.header(PacketType.DATA, 1);
        header.markable = true;
        byte[] unmarked = TestFrame.datagram(header);
        header.marked = true;

        assertThat(dissect("markable marked rank", unmarked, TestFrame.datagram(header)))
                .map(line -> line.replace("True", "1").replace("False", "0"))
                .containsExactly("1,0,0", "1,1,0");
    }

    @Test
    void leavesOtherVersionsAndTruncatedHeadersAlone() throws Exception {
        byte[] whole = TestFrame.datagram(TestFrame.header(PacketType.FIN, 1));
        byte[] later = whole.clone();
        later[3] = 2;

        assertThat(dissect("version", later, Arrays.copyOf(whole, whole.length - 1), whole))
                .containsExactly("", "", "1");
    }

    private static byte[] whole(int sizeBytes, String name) {
        Header header = TestFrame.header(PacketType.DATA, 1);
        header.flags = Header.WHOLE;
        header.sizeBytes = sizeBytes;
        return Bytes.concat(TestFrame.datagram(header), name.getBytes(StandardCharsets.UTF_8));
    }

    /** One line for each datagram, of these fields and of any error in the script. */
    private List<String> dissect(String fields, byte[]... datagrams) throws Exception {
        List<String> options = new ArrayList<>(List.of("-Tfields", "-Eseparator=,"));
        for (String field : fields.split(" ")) {
            options.add("-emerp." + field);
        }
        options.add("-e_ws.lua.error");
        return tshark(options, datagrams)
                .lines()
                .map(line -> line.replaceFirst(",$", ""))
                .toList();
    }

    private String tshark(List<String> options, byte[]... datagrams) throws Exception {
        P4Programs.require("tshark");
        ByteBuffer pcap = ByteBuffer.allocate(1 << 16);
        pcap.putInt(0xa1b2c3d4).putInt(0x0002_0004).putLong(0).putInt(0xffff).putInt(1);
        for (byte[] datagram : datagrams) {
            ByteBuffer frame = TestFrame.bytes(new TestFrame(FLOW, datagram).hex());
            pcap.putLong(0).putInt(frame.limit()).putInt(frame.limit()).put(frame);
        }
        Path capture = Files.write(folder.resolve("merp.pcap"), Arrays.copyOf(pcap.array(), pcap.position()));
        List<Object> command = new ArrayList<>(List.of("tshark", "-n", "-r", capture));
        command.addAll(List.of("-X", "lua_script:" + P4Programs.HOME.resolve("wireshark/merp.lua")));
        command.add("-oudp.try_heuristic_first:TRUE");
        command.addAll(options);
        return P4Programs.run(command.toArray());
    }
}
