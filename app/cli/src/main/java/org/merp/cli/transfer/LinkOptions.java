package org.merp.cli.transfer;

import org.merp.text.UnitParser;
import org.merp.transport.protocol.TransportSettings;
import picocli.CommandLine.Option;

/** What both ends of a transfer are told of their network. They learn the rest. */
final class LinkOptions {
    @Option(
            names = "--rate",
            paramLabel = "RATE",
            defaultValue = "${env:MERP_RATE}",
            description =
                    "The rate of this host's link, in bits a second (default: MERP_RATE, or learnt from the interface"
                            + " and the switches).")
    private String rate;

    @Option(
            names = "--rtt",
            paramLabel = "TIME",
            defaultValue = "${env:MERP_RTT}",
            description = "The empty network's round trip, which sizes windows (default: MERP_RTT, or measured).")
    private String rtt;

    TransportSettings apply(TransportSettings settings) {
        TransportSettings rated = rate == null
                ? settings
                : OptionValue.read("--rate", () -> settings.withLineRateBps(UnitParser.rateBps(rate)));
        return rtt == null
                ? rated
                : OptionValue.read("--rtt", () -> rated.withFabricRttNanos(OptionValue.withinADay(rtt)));
    }
}
