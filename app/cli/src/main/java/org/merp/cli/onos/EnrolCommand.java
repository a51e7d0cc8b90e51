package org.merp.cli.onos;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import org.merp.cli.LinkRateParser;
import org.merp.onosclient.Enrolment;
import org.merp.onosclient.InstalledApp;
import org.merp.onosclient.KnownSwitch;
import org.merp.onosclient.OnosRest;
import org.merp.text.UserText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code merp onos enrol}. */
@Command(
        name = "enrol",
        aliases = "enroll",
        description = "Hand the switches that ONOS has to MERP's app, which is installed if need be. Ports that are"
                + " virtual cables of this machine also get MERP's queues, which needs root. Safe to repeat.",
        footer = {"", "Example:", "  merp onos enrol --url http://localhost:8181 --rate 10M"})
final class EnrolCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "DEVICE", description = "Devices' ids (default: every switch that is connected).")
    private List<String> ids = new ArrayList<>();

    @Option(
            names = "--rate",
            paramLabel = "RATE",
            description = "Every port's rate (default: what its cable is shaped to, or else what its switch states).")
    private String rate;

    @Mixin
    private final InstallOptions options = new InstallOptions();

    @Override
    public Integer call() throws IOException {
        OptionalLong rateBps =
                rate == null ? OptionalLong.empty() : OptionalLong.of(LinkRateParser.parse(rate, "--rate"));
        OnosRest onos = options.onos();
        Duration patience = options.patience();
        PrintWriter status = spec.commandLine().getErr();
        LocalBridges.connect(onos, ids, patience, status::println);
        List<KnownSwitch> switches = KnownSwitch.read(onos, ids);
        Enrolment enrolment = new Enrolment(onos, switches);
        LocalCables cables = new LocalCables(switches, rateBps);
        if (!InstalledApp.answers(onos)) {
            options.install(onos, status);
        }
        int cablesSetUp = cables.setUp();
        for (KnownSwitch known : switches) {
            for (KnownSwitch.Port port : known.ports()) {
                cables.rateBps(port).ifPresent(bps -> enrolment.setRate(known, port, bps));
            }
        }
        status.println("waiting for the app to find the links");
        status.flush();
        enrolment.apply(patience);

        PrintWriter out = spec.commandLine().getOut();
        out.println("MERP runs " + switches.size() + (switches.size() == 1 ? " switch" : " switches") + " of " + onos
                + (cablesSetUp == 0 ? "" : ", and has set up the queues of " + cablesSetUp + " cables"));
        for (JsonNode problem : InstalledApp.problems(onos)) {
            out.println(UserText.printable("warning: " + problem.path("subject").asText() + ": "
                    + problem.path("text").asText() + " " + problem.path("cure").asText()));
        }
        out.flush();
        return 0;
    }
}
