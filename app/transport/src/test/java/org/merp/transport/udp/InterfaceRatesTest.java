package org.merp.transport.udp;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class InterfaceRatesTest {
    private static final String HTB = "qdisc htb 5: root refcnt 3 r2q 10 default %s direct_packets_stat 0\n"
            + "class htb 5:2 parent 5:1 prio 0 rate 1Mbit ceil 9Gbit burst 1600b cburst 1600b\n"
            + "class htb 5:1 root prio 0 rate 1Mbit ceil 2500Kbit burst 15Kb cburst 1600b\n";

    @Test
    void shapersRateIsItsCeilingAtTheRoot() {
        assertThat(InterfaceRates.shapedBps(HTB.replace("%s", "0x1"))).hasValue(2_500_000);
        assertThat(InterfaceRates.shapedBps("qdisc tbf 8001: root refcnt 3 rate 25Gbit burst 3000b lat 216ms\n"))
                .hasValue(25_000_000_000L);
    }

    @Test
    void queuesThatLetOurPacketsPassGiveNoRate() {
        assertThat(InterfaceRates.shapedBps(HTB.replace("%s", "0"))).isEmpty();
        assertThat(InterfaceRates.shapedBps("qdisc noqueue 0: root refcnt 2\n")).isEmpty();
    }
}
