package org.merp.pipeconf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Lists;
import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.merp.core.flow.FlowKey;
import org.merp.pipeconf.WiredSwitch.Output;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import p4.v1.P4RuntimeOuterClass.CounterData;
import p4.v1.P4RuntimeOuterClass.DirectCounterEntry;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

class P4FlowRulesTest extends SwitchTestBase {
    private static final FlowKey FLOW = TestFrame.flowTo(2, 1);
    private static final int TABLE_FLOWS = 12_000;

    private final Header data = TestFrame.header(PacketType.DATA, 10);

    @BeforeEach
    void startSwitch() throws Exception {
        startShipped();
    }

    @Test
    void ruleLowersRatesAndNeverRaisesThem() throws Exception {
        client.insert(Scheduling.rates(FLOW, 5_000_000, 7_000_000));
        assertThat(rates(FLOW)).containsExactly(5000L, 7000L);
        assertThat(rates(TestFrame.flowTo(2, 2))).containsExactly(999_000L, Header.MAX_KBPS);

        data.asrKbps = 4000;
        data.esrKbps = 6000;
        assertThat(rates(FLOW)).containsExactly(4000L, 6000L);
    }

    @Test
    void ratesAreCappedOnlyAtTheFirstSwitch() throws Exception {
        client.insert(Scheduling.rates(FLOW, 5_000_000, 7_000_000));
        data.hops = 1;

        assertThat(rates(FLOW)).containsExactly(999_000L, Header.MAX_KBPS);
    }

    @Test
    void ruleWithAnUrgencyReplacesAllButTheLabelUntilItIsModified() throws Exception {
        client.insert(Scheduling.rates(FLOW, 5_000_000, 7_000_000, OptionalInt.of(-7)));
        String out = pass(new TestFrame(FLOW, data)).frame();
        assertThat(TestFrame.headerOf(out).urgency).isEqualTo(0xffffff00 | data.urgency);
        assertThat(TestFrame.udpSum(TestFrame.bytes(out))).isEqualTo(0xffff);
        assertThat(rates(FLOW)).containsExactly(5000L, 7000L);

        write(Update.Type.MODIFY, Scheduling.rates(FLOW, 5_000_000, 7_000_000, OptionalInt.empty()));
        assertThat(TestFrame.headerOf(pass(new TestFrame(FLOW, data)).frame()).urgency)
                .isEqualTo(data.urgency);
    }

    @Test
    void pathOverridesTheRouteUntilItIsDeleted() throws Exception {
        client.insert(Forwarding.path(FLOW, 3));
        Output moved = pass(new TestFrame(FLOW, data));
        assertThat(moved.port()).isEqualTo(3);
        assertThat(TestFrame.headerOf(moved.frame()).asrKbps).isEqualTo(499_500);
        assertThat(pass(new TestFrame(TestFrame.flowTo(2, 2), data)).port()).isEqualTo(2);

        write(Update.Type.DELETE, Forwarding.path(FLOW, 3));
        assertThat(pass(new TestFrame(FLOW, data)).port()).isEqualTo(2);
    }

    @Test
    void portWithoutAProfileLimitsNothing() throws Exception {
        write(Update.Type.DELETE, Scheduling.profile(2, profile(2)));

        assertThat(rates(FLOW)).containsExactly(data.asrKbps, data.esrKbps);
    }

    @Test
    void ruleCountsItsOwnFlowsFrames() throws Exception {
        TableEntry rule = Scheduling.rates(FLOW, 1, 1);
        client.insert(rule);
        TestFrame frame = new TestFrame(FLOW, data);
        send(frame, frame, new TestFrame(TestFrame.flowTo(2, 2), data), frame);

        var wanted =
                DirectCounterEntry.newBuilder().setTableEntry(rule.toBuilder().clearAction());
        CounterData count = client.read(
                        Entity.newBuilder().setDirectCounterEntry(wanted).build())
                .get(0)
                .getDirectCounterEntry()
                .getData();
        assertThat(count.getPacketCount()).isEqualTo(3);
        assertThat(count.getByteCount()).isEqualTo(3L * frame.hex().length() / 2);
    }

    @Test
    void fullTablesRefuseAnotherFlowWhichStillGetsTheFastPath() throws Exception {
        List<FlowKey> flows = IntStream.rangeClosed(1, TABLE_FLOWS)
                .mapToObj(n -> TestFrame.flowTo(2, n))
                .toList();
        for (List<FlowKey> batch : Lists.partition(flows, 2000)) {
            client.writeEntries(Update.Type.INSERT, Lists.transform(batch, f -> Scheduling.rates(f, 5000, 7000)));
            client.writeEntries(Update.Type.INSERT, Lists.transform(batch, f -> Forwarding.path(f, 3)));
        }
        FlowKey last = TestFrame.flowTo(2, TABLE_FLOWS);
        FlowKey extra = TestFrame.flowTo(2, TABLE_FLOWS + 1);

        assertThatThrownBy(() -> client.insert(Scheduling.rates(extra, 1, 1)))
                .isInstanceOf(StatusRuntimeException.class);
        assertThatThrownBy(() -> client.insert(Forwarding.path(extra, 3))).isInstanceOf(StatusRuntimeException.class);
        assertThat(rates(last)).containsExactly(5L, 7L);
        assertThat(pass(new TestFrame(last, data)).port()).isEqualTo(3);
        assertThat(rates(extra)).containsExactly(999_000L, Header.MAX_KBPS);
        assertThat(pass(new TestFrame(extra, data)).port()).isEqualTo(2);
    }

    private List<Long> rates(FlowKey flow) throws InterruptedException {
        Header out = TestFrame.headerOf(pass(new TestFrame(flow, data)).frame());
        return List.of(out.asrKbps, out.esrKbps);
    }
}
