package org.merp.pipeconf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.protobuf.ByteString;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.merp.transport.wire.Header;
import p4.v1.P4RuntimeOuterClass.TableEntry;

class TableEntriesTest {
    @Test
    void valuesAreUnsignedAndInShortestForm() {
        TableEntry host = Forwarding.host(0xc0a80001, 0x80, 0);

        assertThat(host.getMatchList())
                .extracting(match -> match.getExact().getValue())
                .containsExactly(ByteString.fromHex("00"), ByteString.fromHex("80"), ByteString.fromHex("c0a80001"));
        assertThat(ByteStrings.match(host, P4Names.HOSTS_IP).intValue()).isEqualTo(0xc0a80001);
    }

    @Test
    void routeTellsItsPorts() {
        for (List<Integer> ports : List.of(List.of(7), List.of(254, 1, 0))) {
            assertThat(Forwarding.ports(Forwarding.route(1, ports, 1))).isEqualTo(ports);
        }
    }

    @Test
    void ruleTellsItsRatesAndUrgency() {
        for (OptionalInt urgency : List.of(OptionalInt.empty(), OptionalInt.of(0), OptionalInt.of(-7))) {
            TableEntry rule = Scheduling.rates(TestFrame.flowTo(2, 1), 5000, 7000, urgency);

            assertThat(Scheduling.urgency(rule)).isEqualTo(urgency);
            assertThat(ByteStrings.param(rule, P4Names.CAP_RATES_ASR_KBPS)).isEqualTo(5);
            assertThat(ByteStrings.param(rule, P4Names.CAP_RATES_ESR_KBPS)).isEqualTo(7);
        }
    }

    @Test
    void rateBeyondTheHeadersRangeCapsNothing() {
        TableEntry rule = Scheduling.rates(TestFrame.flowTo(2, 1), Long.MAX_VALUE, 1999);

        assertThat(ByteStrings.param(rule, P4Names.CAP_RATES_ASR_KBPS).longValue())
                .isEqualTo(Header.MAX_KBPS);
        assertThat(ByteStrings.param(rule, P4Names.CAP_RATES_ESR_KBPS).longValue())
                .isEqualTo(1);
    }

    @Test
    void whatDoesNotFitIsRefused() {
        assertThatIllegalArgumentException().isThrownBy(() -> Forwarding.trunk(512));
        assertThatIllegalArgumentException().isThrownBy(() -> Forwarding.route(1, List.of(), 1));
        assertThatIllegalArgumentException().isThrownBy(() -> Forwarding.route(1, List.of(1, 256), 1));
        assertThatIllegalArgumentException().isThrownBy(() -> Forwarding.route(1, Collections.nCopies(33, 1), 1));
    }
}
