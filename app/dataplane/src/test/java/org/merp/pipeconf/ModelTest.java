package org.merp.pipeconf;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.merp.core.flow.Priority;
import org.merp.core.flow.Rank;
import org.merp.core.flow.Urgency;
import org.merp.pipeconf.WiredSwitch.Output;
import org.merp.transport.pipeline.QueueMap;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.SizeClass;

/** Holds the Java model, which the simulator runs, to the real switch. */
class ModelTest extends SwitchTestBase {
    private static final int PACKETS = 10_000;
    static final int RECORDED_PACKETS = 2000;
    static final Path RECORDING = P4Programs.MODULE.resolve("src/test/resources/bmv2-recording.txt");

    /** The map whose queues show each port's own rank, the passing one included. */
    static final QueueMap RECORDED_QUEUES = QueueMap.DEFAULT;

    @ParameterizedTest
    @EnumSource
    void switchAndModelAgreeOnEveryByteOfRandomPackets(QueueMap queues) throws Exception {
        startWithPacketClock();
        RandomTraffic traffic = new RandomTraffic(queues, PACKETS);
        List<Output> outputs = replay(traffic, queues);
        if (queues == RECORDED_QUEUES && WiredSwitch.KERNEL_MAIN == null && Boolean.getBoolean("merp.record")) {
            Files.write(RECORDING, recording(outputs));
        }
        assertSame(outputs, traffic.modelled);
    }

    @Test
    void modelAgreesWithWhatBmv2WasRecordedDoing() throws Exception {
        assertSame(
                recording(new RandomTraffic(RECORDED_QUEUES, RECORDED_PACKETS).modelled),
                Files.readAllLines(RECORDING));
    }

    /** Agreement says nothing of a branch that no packet takes. */
    @Test
    void recordedPacketsMeetLanesRulesMarksAndThePassingRank() {
        RandomTraffic traffic = new RandomTraffic(RECORDED_QUEUES, RECORDED_PACKETS);
        Set<String> seen = new HashSet<>();
        for (int i = 0; i < RECORDED_PACKETS; i++) {
            Output output = traffic.modelled.get(i);
            Header in = TestFrame.headerOf(traffic.inputs.get(i));
            Header out = TestFrame.headerOf(output.frame());
            int label = Urgency.labelOf(out.urgency);
            assertThat(label).isEqualTo(Urgency.labelOf(in.urgency));
            if (out.urgency != in.urgency && label != 0) {
                seen.add("reordered");
            }
            if (out.marked && !in.marked) {
                seen.add("marked");
            }
            if (in.rank == Rank.FIRST && out.rank != Rank.FIRST) {
                seen.add("lost at " + output.port() + " in lane "
                        + label % profile(output.port()).lanes());
            }
            boolean mayBeHigh =
                    out.type == PacketType.DATA && out.rank == Rank.FIRST && out.sizeClass() != SizeClass.LONG;
            if (mayBeHigh && TestFrame.dscpOf(output.frame()) == Priority.MIDDLE.dscp()) {
                seen.add("passing");
            }
        }

        assertThat(seen).contains("reordered", "marked", "passing");
        assertThat(seen).filteredOn(what -> what.startsWith("lost")).hasSize(1 + 1 + 2 + 8);
    }

    static List<String> recording(List<Output> outputs) {
        List<String> lines = new ArrayList<>();
        lines.add("# version 2: what BMv2 sent for RandomTraffic. port dscp rank mark hops urgency asr esr theta");
        for (Output out : outputs.subList(0, RECORDED_PACKETS)) {
            Header h = TestFrame.headerOf(out.frame());
            String fields = String.format(
                    Locale.ROOT,
                    "%d %d %d %x %x %x %x",
                    h.rank.code(),
                    h.marked ? 1 : 0,
                    h.hops,
                    h.urgency,
                    h.asrKbps,
                    h.esrKbps,
                    h.thetaKbps);
            lines.add(out.port() + " " + TestFrame.dscpOf(out.frame()) + " " + fields);
        }
        return lines;
    }

    /** Names only the first difference, from which the others may follow. */
    static <T> void assertSame(List<T> actual, List<T> expected) {
        assertThat(actual.size()).isEqualTo(expected.size());
        for (int i = 0; i < expected.size(); i++) {
            assertThat(actual.get(i)).as("item %d", i).isEqualTo(expected.get(i));
        }
    }
}
