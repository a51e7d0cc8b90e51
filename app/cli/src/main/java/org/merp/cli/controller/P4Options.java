package org.merp.cli.controller;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.merp.dataplane.p4.P4Pipeline;
import org.merp.dataplane.p4.P4Program;
import org.merp.dataplane.p4.TofinoFolder;
import org.merp.experiment.InputException;
import org.merp.standalone.p4runtime.P4Target;
import org.merp.text.QuantityText;
import org.merp.text.UnitParser;
import org.merp.text.UserText;
import org.merp.transport.pipeline.QueueMap;
import org.merp.transport.protocol.TransportSettings;
import picocli.CommandLine.Option;

/** The options of {@code merp controller} that concern P4 switches. */
final class P4Options {
    private static final long LEAST_RTT_NANOS = 2_000;
    private static final long MOST_RTT_NANOS = 1_000_000_000;

    @Option(
            names = "--p4runtime",
            paramLabel = "SWITCH",
            description = "A P4 switch, as 'NAME [ADDR:]PORT DEVICE_ID PORTS', such as 'e1 9559 1 1-3@1G,4@10G'."
                    + " Repeat it for each. OpenFlow is then off.")
    private List<String> switches = new ArrayList<>();

    @Option(
            names = "--p4runtime-file",
            paramLabel = "FILE",
            description = "A file of such switches, one a line, after the line 'version: 1'.")
    private String file;

    @Option(
            names = "--rtt",
            paramLabel = "TIME",
            description = "The fabric's round trip, which sets how long a silent flow keeps its rank in a P4 switch"
                    + " (default: ${DEFAULT-VALUE}).")
    private String rtt = QuantityText.exactTime(TransportSettings.defaults().fabricRttNanos());

    @Option(
            names = "--queue-map",
            paramLabel = "default|paper",
            description = "How a P4 switch picks a packet's queue: by rank and size, or by the paper's Table 2.")
    private QueueMap queues = QueueMap.DEFAULT;

    @Option(
            names = "--tofino-program",
            paramLabel = "FOLDER",
            description = "The switches are Tofinos under Stratum, and get the program that"
                    + " 'p4src/compile --target tofino' left here.")
    private String tofinoProgram;

    P4Program program() {
        // P4Runtime's classes come from an old protoc, which protobuf-java would warn of once for each of them.
        System.setProperty("com.google.protobuf.use_unsafe_pre22_gencode", "true");
        if (tofinoProgram == null) {
            return P4Program.v1model();
        }
        if (switches.isEmpty() && file == null) {
            throw new InputException("--tofino-program: name the switches with --p4runtime or --p4runtime-file");
        }
        try {
            return TofinoFolder.read(UserText.path(Path.of(""), tofinoProgram));
        } catch (IllegalArgumentException refused) {
            throw new InputException("--tofino-program: " + refused.getMessage(), refused);
        }
    }

    /** Empty if the network is OpenFlow's. */
    List<P4Target> targets(P4Pipeline pipeline, OptionalLong linkRateBps) {
        P4TargetParser targets = new P4TargetParser(pipeline, linkRateBps);
        if (file != null) {
            targets.read(UserText.path(Path.of(""), file));
        }
        try {
            switches.forEach(targets::add);
        } catch (InputException refused) {
            throw new InputException("--p4runtime: " + refused.getMessage(), refused);
        }
        return targets.all();
    }

    long rttNanos() {
        long nanos = UnitParser.nanos(rtt);
        if (nanos < LEAST_RTT_NANOS || nanos > MOST_RTT_NANOS) {
            throw new InputException("--rtt must be from 2us to 1s, not " + UserText.quote(rtt));
        }
        return nanos;
    }

    QueueMap queues() {
        return queues;
    }
}
