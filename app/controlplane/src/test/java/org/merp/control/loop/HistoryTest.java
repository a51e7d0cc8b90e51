package org.merp.control.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.merp.control.packet.ReportFrames;
import org.merp.core.flow.FlowKey;
import org.merp.inspect.AnswerJson;
import org.merp.inspect.Inspector;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;

/** What the control loop remembers, from frames and port events. */
class HistoryTest {
    /** A second's worth, with its headers. */
    private static final long SIZE_BYTES = ControlPlaneRig.RATE_BPS / 8 * ReportFrames.SEGMENT_BYTES / 1500;

    private static final FlowKey FLOW = ReportFrames.key(1, 3, 40_000);

    private final ControlPlaneRig rig = ControlPlaneRig.discovered(false);

    @Test
    void endedFlowsHaveTheirOutcomeTimeAndRatio() throws IOException {
        for (int port = 1; port <= 4; port++) {
            FlowKey key = ReportFrames.key(1, 3, port);
            long deadlineMicros = port % 2 == 0 ? 2_000_000 : 0;
            Header syn = header(key, PacketType.SYN, 0, SIZE_BYTES);
            syn.deadlineMicros = deadlineMicros;
            send(key, syn, "flow" + port);
            Header fin = header(key, PacketType.FIN, port < 3 ? 2500 : 1900, port < 3 ? 0 : SIZE_BYTES);
            fin.deadlineMicros = deadlineMicros;
            fin.flags |= port < 3 ? 0 : Header.ABANDON;
            send(key, fin, "");
            send(key, syn, "");
            send(key, fin, "");
        }

        JsonNode ended = ask("ended");
        assertThat(ended.findValuesAsText("name")).containsExactly("flow4", "flow3", "flow2", "flow1");
        assertThat(ended.findValuesAsText("outcome")).containsExactly("given_up", "abandoned", "late", "completed");
        assertThat(ended.findValuesAsText("completion_nanos"))
                .containsExactly("null", "null", "2500000000", "2500000000");
        assertThat(ended.at("/flows/3/expansion_ratio").asDouble()).isCloseTo(2.5, within(0.002));
        assertThat(ask("stats").at("/ratios/buckets").toString()).contains("\"2.0\":0,\"3.0\":2");
        assertThat(ask("events").findValuesAsText("kind")).containsExactly("flow_given_up", "new_leader");
    }

    @Test
    void flowThatStartsBeforeItsReceiverIsKnownHasItsName() throws IOException {
        rig.setCable("l2", "10.0.0.3", false, true);
        rig.run(10);
        send(FLOW, header(FLOW, PacketType.SYN, 0, SIZE_BYTES), "early");
        assertThat(rig.controller.flows()).isEmpty();

        rig.setCable("l2", "10.0.0.3", true, true);
        rig.run(1000);
        rig.send(3, ControlPlaneRig.arp(3, 3), false);
        rig.run(10);
        send(FLOW, header(FLOW, PacketType.DET, 1020, SIZE_BYTES), "");

        assertThat(rig.controller.flows()).map(NamedFlow::name).containsExactly("early");
    }

    @Test
    void flowWhoseSenderIsCutOffIsSilentAndKeepsItsName() throws IOException {
        start();
        rig.setCable("l1", "10.0.0.1", false, true);
        rig.run(5000);

        assertThat(ask("flows/big").path("state").asText()).isEqualTo("silent");
        assertThat(ask("flows/big").path("why").asText()).contains("cut off");
        assertThat(ask("ended").path("flows")).isEmpty();
        assertThat(ask("topology").at("/failed_links/0/from").asText()).isEqualTo("10.0.0.1");

        rig.setCable("l1", "10.0.0.1", true, true);
        rig.run(1000);
        send(FLOW, header(FLOW, PacketType.DET, 6100, SIZE_BYTES / 2), "");
        assertThat(ask("flows/big").path("state").asText()).isEqualTo("sending");
        assertThat(rig.controller.flows()).map(NamedFlow::name).containsExactly("big");
        assertThat(ask("events").findValuesAsText("kind")).containsExactly("link_up", "link_down", "new_leader");
    }

    @Test
    void flowWhoseReceiverIsCutOffStaysWhileItReports() throws IOException {
        start();
        rig.setCable("l2", "10.0.0.3", false, true);
        for (int millis = 600; millis < 5000; millis += 500) {
            rig.run(500);
            send(FLOW, header(FLOW, PacketType.DET, millis, SIZE_BYTES - 1), "");
        }

        assertThat(ask("flows/big").path("why").asText()).isEqualTo("It is cut off: no path joins its hosts.");
        assertThat(ask("flows/big").path("measured_bps").asText()).isEqualTo("0");
    }

    @Test
    void flowThatStaysSilentIsLostUnlessItReportsAfterAll() throws IOException {
        start();
        rig.run(31_000);
        assertThat(ask("flows").path("flows")).isEmpty();
        assertThat(ask("ended").findValuesAsText("outcome")).containsExactly("lost");

        send(FLOW, header(FLOW, PacketType.DET, 31_100, SIZE_BYTES / 2), "");

        assertThat(ask("flows").findValuesAsText("name")).containsExactly("big");
        assertThat(ask("ended").path("flows")).isEmpty();
    }

    @Test
    void failureMoveAndDemotionAreEventsInTheirOrder() throws IOException {
        start();
        String spine = ask("flows/big").at("/path/2").asText();
        rig.setCable("l1", spine, false, true);
        rig.run(100);
        send(FLOW, header(FLOW, PacketType.DET, 200, SIZE_BYTES), "");

        JsonNode events = ask("events");
        assertThat(events.findValuesAsText("kind"))
                .containsExactly("flow_demoted", "flow_moved", "link_down", "new_leader");
        assertThat(events.at("/events/1/text").asText()).startsWith("'big' moved from 10.0.0.1>l1>" + spine);
        assertThat(events.at("/events/2/text").asText()).isEqualTo("The link between l1 and " + spine + " went down.");
        assertThat(events.at("/events/2/ago_nanos").asLong()).isBetween(90_000_000L, 110_000_000L);
        assertThat(ask("flows/big").path("moved_ago_nanos").isNumber()).isTrue();
    }

    @Test
    void historyIsBoundedAndFlowsCannotPushOutALinksFailure() throws IOException {
        rig.setCable("l3", "s1", false, true);
        for (int port = 1; port <= 1100; port++) {
            FlowKey key = ReportFrames.key(1, 2, port);
            for (PacketType type : List.of(PacketType.SYN, PacketType.FIN)) {
                Header header = header(key, type, 0, SIZE_BYTES);
                header.deadlineMicros = 1000;
                header.flags |= type == PacketType.FIN ? Header.ABANDON : 0;
                send(key, header, "");
            }
        }
        send(FLOW, header(FLOW, PacketType.SYN, 0, SIZE_BYTES), "a stray");
        rig.run(3000);

        assertThat(ask("flows").path("total").asInt()).isZero();
        assertThat(ask("ended").path("total").asInt()).isEqualTo(1000);
        assertThat(ask("stats").at("/outcomes/given_up").asInt()).isEqualTo(1100);
        assertThat(ask("events?offset=500").findValuesAsText("kind")).containsExactly("link_down", "new_leader");
    }

    private void start() {
        send(FLOW, header(FLOW, PacketType.SYN, 0, SIZE_BYTES), "big");
        rig.run(100);
        send(FLOW, header(FLOW, PacketType.DET, 100, SIZE_BYTES - 1), "");
    }

    private static Header header(FlowKey key, PacketType type, long ageMillis, long remainingBytes) {
        Header header = ReportFrames.header(key, type, SIZE_BYTES);
        header.ageNanos = ageMillis * 1_000_000;
        header.remainingBytes = remainingBytes;
        return header;
    }

    private void send(FlowKey key, Header header, String name) {
        rig.send(1, ReportFrames.frame(key, header, name), true);
        rig.run(0);
    }

    private JsonNode ask(String query) throws IOException {
        return AnswerJson.read(Inspector.capture(query, rig.controller.subject("test", Map.of()))
                .get());
    }
}
