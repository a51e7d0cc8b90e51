package org.merp.cli.transfer;

import org.merp.text.UnitParser;
import org.merp.transport.protocol.TransportSettings;
import picocli.CommandLine.Option;

/** What both ends of a transfer are told of their network. */
final class LinkOptions {
    @Option(
            names = "--rate",
            paramLabel = "RATE",
            defaultValue = "${env:MERP_RATE:-10G}",
            description = "The rate of this host's link, in bits a second (default: MERP_RATE, or 10G).")
    private String rate;

    @Option(
            names = "--rtt",
            paramLabel = "TIME",
            defaultValue = "${env:MERP_RTT:-40us}",
            description = "The empty network's round trip, which sizes windows (default: MERP_RTT, or 40us).")
    private String rtt;

    TransportSettings apply(TransportSettings settings) {
        TransportSettings rated = OptionValue.read("--rate", () -> settings.withLineRateBps(UnitParser.rateBps(rate)));
        return OptionValue.read("--rtt", () -> rated.withFabricRttNanos(OptionValue.withinADay(rtt)));
    }
}
