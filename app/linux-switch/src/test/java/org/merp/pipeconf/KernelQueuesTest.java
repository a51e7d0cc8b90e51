package org.merp.pipeconf;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import com.google.protobuf.ByteString;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.merp.core.flow.Priority;
import org.merp.pipeconf.WiredSwitch.Output;
import org.merp.transport.pipeline.QueueMap;
import org.merp.transport.wire.PacketType;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** What only the kernel's switch needs a test for: its real queues, and BMv2's recording. */
class KernelQueuesTest extends SwitchTestBase {
    private static final Map<Priority, String> CLASSES =
            Map.of(Priority.HIGH, "1:10", Priority.MIDDLE, "1:11", Priority.LOW, "1:12");

    @Test
    void packetsRecordedFromBmv2GiveTheSameFieldsPortAndQueue() throws Exception {
        startWithPacketClock();
        Multiset<String> before = sent();
        RandomTraffic traffic = new RandomTraffic(ModelTest.RECORDED_QUEUES, ModelTest.RECORDED_PACKETS);

        List<Output> outputs = replay(traffic, ModelTest.RECORDED_QUEUES);

        List<String> recorded = Files.readAllLines(ModelTest.RECORDING);
        ModelTest.assertSame(ModelTest.recording(outputs), recorded);
        Multiset<String> queued = HashMultiset.create();
        for (String line : recorded.subList(1, recorded.size())) {
            String[] words = line.split(" ");
            CLASSES.forEach((queue, name) ->
                    queued.add("s" + words[0] + " " + name, words[1].equals("" + queue.dscp()) ? 1 : 0));
        }
        assertThat(queued).hasSize(ModelTest.RECORDED_PACKETS);
        assertThat(Multisets.difference(sent(), before).equals(queued))
                .as("%s less %s is %s", sent(), before, queued)
                .isTrue();
    }

    @Test
    void theTablesQueueDecidesEvenIfItsDscpNamesAnother() throws Exception {
        startShipped();
        for (TableEntry row : Scheduling.queues(QueueMap.DEFAULT)) {
            TableEntry.Builder low = row.toBuilder();
            low.getActionBuilder()
                    .getActionBuilder()
                    .getParamsBuilder(P4Names.SET_QUEUE_QUEUE.id() - 1)
                    .setValue(ByteString.fromHex("01"));
            write(Update.Type.MODIFY, low.build());
        }
        Multiset<String> before = sent();

        Output out = pass(new TestFrame(TestFrame.flowTo(2, 1), TestFrame.header(PacketType.SYN, 1)));

        assertThat(TestFrame.dscpOf(out.frame())).isEqualTo(Priority.HIGH.dscp());
        assertThat(Multisets.difference(sent(), before)).containsExactly("s2 1:12");
    }

    /** An element for each packet that one of MERP's queues has sent. */
    private Multiset<String> sent() throws Exception {
        Multiset<String> packets = HashMultiset.create();
        Pattern.compile("pfifo \\S+ dev (s\\d) parent (1:1\\d) .*\\s+Sent \\d+ bytes (\\d+) pkt")
                .matcher(device.run("tc -s qdisc show"))
                .results()
                .forEach(queue -> packets.add(queue.group(1) + " " + queue.group(2), Integer.parseInt(queue.group(3))));
        return packets;
    }
}
