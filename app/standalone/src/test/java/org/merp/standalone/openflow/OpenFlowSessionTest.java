package org.merp.standalone.openflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.standalone.openflow.OpenFlowCodec.OF;

import io.netty.buffer.Unpooled;
import io.netty.handler.timeout.IdleStateEvent;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.merp.control.device.SwitchPort;
import org.merp.dataplane.openflow.OpenFlowTables;
import org.projectfloodlight.openflow.protocol.OFBadRequestCode;
import org.projectfloodlight.openflow.protocol.OFEchoRequest;
import org.projectfloodlight.openflow.protocol.OFFactories;
import org.projectfloodlight.openflow.protocol.OFFactory;
import org.projectfloodlight.openflow.protocol.OFFlowModFailedCode;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPacketIn;
import org.projectfloodlight.openflow.protocol.OFPacketInReason;
import org.projectfloodlight.openflow.protocol.OFPortReason;
import org.projectfloodlight.openflow.protocol.OFPortStatsEntry;
import org.projectfloodlight.openflow.protocol.OFPortStatsRequest;
import org.projectfloodlight.openflow.protocol.OFStatsReplyFlags;
import org.projectfloodlight.openflow.protocol.OFVersion;
import org.projectfloodlight.openflow.protocol.errormsg.OFHelloFailedErrorMsg;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.TableId;
import org.projectfloodlight.openflow.types.U32;
import org.projectfloodlight.openflow.types.U64;

class OpenFlowSessionTest {
    private final FakeDatapath datapath = new FakeDatapath();

    @Test
    void handshakeYieldsTheSwitchWithItsNameAndPorts() {
        OpenFlowBytes wire = OpenFlowBytes.connect(datapath);

        assertThat(wire.device.id()).isEqualTo(FakeDatapath.ID);
        assertThat(wire.device.name()).isEqualTo("e1");
        assertThat(wire.events).containsExactly(new SwitchPort(1, true, 1_000_000_000));
        assertThat(wire.device.interfaces()).containsExactly("e1-h1");
    }

    @Test
    void newerSwitchIsAcceptedOnlyIfItAlsoOffersOurVersion() {
        OFFactory newer = OFFactories.getFactory(OFVersion.OF_15);
        OpenFlowBytes both = new OpenFlowBytes(datapath);
        OpenFlowBytes newerOnly = new OpenFlowBytes(datapath);

        both.fromSwitch(newer.hello(List.of(newer.helloElemVersionbitmap(List.of(U32.of(0b1010000))))));
        newerOnly.fromSwitch(newer.hello(List.of(newer.helloElemVersionbitmap(List.of(U32.of(0b1000000))))));

        assertThat(both.device).isNotNull();
        assertThat(newerOnly.channel.isActive()).isFalse();
    }

    @Test
    void olderSwitchIsToldWhyItIsRefused() {
        OpenFlowBytes wire = new OpenFlowBytes(datapath);

        wire.fromSwitch(OFFactories.getFactory(OFVersion.OF_10).buildHello().build());

        assertThat(wire.sent).last().isInstanceOf(OFHelloFailedErrorMsg.class);
        assertThat(wire.channel.isActive()).isFalse();
    }

    @Test
    void otherProtocolIsDroppedAtOnce() {
        OpenFlowBytes wire = new OpenFlowBytes(datapath);

        wire.channel.writeInbound(Unpooled.copiedBuffer("GET / HTTP/1.1\r\n", StandardCharsets.US_ASCII));

        assertThat(wire.channel.isActive()).isFalse();
    }

    @Test
    void echoIsAnsweredEvenAfterAnUnreadableMessage() {
        OpenFlowBytes wire = OpenFlowBytes.connect(datapath);

        wire.channel.writeInbound(Unpooled.wrappedBuffer(new byte[] {4, 99, 0, 8, 0, 0, 0, 0}));
        wire.fromSwitch(OF.buildEchoRequest().setXid(7).setData(new byte[] {1}).build());

        assertThat(wire.sent)
                .last()
                .isEqualTo(OF.buildEchoReply().setXid(7).setData(new byte[] {1}).build());
    }

    @Test
    void switchIsDeadOnlyAfterThreeUnansweredEchoesInARow() {
        OpenFlowBytes wire = OpenFlowBytes.connect(datapath);

        idle(wire, 3);
        wire.fromSwitch(OF.echoReply(new byte[0]));
        idle(wire, 3);
        assertThat(wire.sent).filteredOn(OFEchoRequest.class::isInstance).hasSize(6);
        assertThat(wire.events).doesNotContain("disconnected");

        idle(wire, 1);
        assertThat(wire.events).contains("disconnected");
    }

    @Test
    void portStatusPacketsAndErrorsReachTheLoop() {
        OpenFlowBytes wire = OpenFlowBytes.connect(datapath);
        wire.events.clear();
        OFPacketIn.Builder packet = OF.buildPacketIn()
                .setReason(OFPacketInReason.ACTION)
                .setTableId(TableId.of(OpenFlowTables.COPY))
                .setMatch(OF.buildMatch()
                        .setExact(MatchField.IN_PORT, OFPort.of(1))
                        .build());

        wire.fromSwitch(packet.setCookie(RuleCookie.COPY.value()).build());
        wire.fromSwitch(packet.setCookie(RuleCookie.FIXED.value()).build());
        wire.fromSwitch(OF.buildPortStatus()
                .setReason(OFPortReason.DELETE)
                .setDesc(FakeDatapath.port(OFPort.of(1), "x"))
                .build());
        wire.fromSwitch(OF.errorMsgs()
                .buildFlowModFailedErrorMsg()
                .setCode(OFFlowModFailedCode.TABLE_FULL)
                .build());

        assertThat(wire.events)
                .containsExactly(
                        "copy at 1",
                        "packet at 1",
                        new SwitchPort(1, false, 1_000_000_000),
                        "FLOW_MOD_FAILED, TABLE_FULL");
    }

    @Test
    void confirmationWaitsForTheBarrierOrForTheEnd() {
        OpenFlowBytes wire = OpenFlowBytes.connect(datapath);

        CompletableFuture<Void> answered = wire.device.confirm();
        assertThat(answered).isNotDone();
        wire.pump();
        assertThat(answered).isDone();

        CompletableFuture<Void> unanswered = wire.device.confirm();
        wire.device.close();
        wire.channel.runPendingTasks();
        assertThat(unanswered).isDone();
    }

    @Test
    void portsAreCountedEachSecondUntilTheSwitchRefuses() {
        OpenFlowBytes wire = OpenFlowBytes.connect(datapath);
        wire.events.clear();

        assertThat(aSecondLater(wire)).singleElement().isInstanceOf(OFPortStatsRequest.class);
        wire.fromSwitch(OF.buildPortStatsReply()
                .setFlags(Set.of(OFStatsReplyFlags.REPLY_MORE))
                .setEntries(List.of(sent(OFPort.of(1), 500), sent(OFPort.LOCAL, 7)))
                .build());
        wire.fromSwitch(OF.buildPortStatsReply()
                .setEntries(List.of(sent(OFPort.of(2), 1L << 40), sent(OFPort.of(3), -1)))
                .build());
        wire.fromSwitch(OF.errorMsgs()
                .buildBadRequestErrorMsg()
                .setXid(aSecondLater(wire).get(0).getXid())
                .setCode(OFBadRequestCode.BAD_STAT)
                .build());

        assertThat(aSecondLater(wire)).isEmpty();
        assertThat(wire.events).containsExactly(Map.of(1, 500L, 2, 1L << 40));
    }

    private static List<OFMessage> aSecondLater(OpenFlowBytes wire) {
        return wire.write(device -> {
            wire.channel.advanceTimeBy(1, TimeUnit.SECONDS);
            wire.channel.runPendingTasks();
        });
    }

    private static OFPortStatsEntry sent(OFPort port, long bytes) {
        return OF.buildPortStatsEntry()
                .setPortNo(port)
                .setTxBytes(U64.of(bytes))
                .build();
    }

    private static void idle(OpenFlowBytes wire, int periods) {
        for (int i = 0; i < periods; i++) {
            wire.channel.pipeline().fireUserEventTriggered(IdleStateEvent.READER_IDLE_STATE_EVENT);
            wire.channel.runPendingTasks();
            wire.pump();
        }
    }
}
