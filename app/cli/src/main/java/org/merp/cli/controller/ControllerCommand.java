package org.merp.cli.controller;

import com.google.common.net.InetAddresses;
import io.grpc.ChannelCredentials;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import org.merp.cli.AddressText;
import org.merp.cli.LinkRateParser;
import org.merp.cli.SocketAddressParser;
import org.merp.control.loop.ControlLoop;
import org.merp.control.loop.TopologyCounts;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.dataplane.p4.P4Program;
import org.merp.experiment.InputException;
import org.merp.standalone.api.ApiAccess;
import org.merp.standalone.api.ApiServer;
import org.merp.standalone.api.LoopQueryTarget;
import org.merp.standalone.api.SettingsMessage;
import org.merp.standalone.openflow.OpenFlowServer;
import org.merp.standalone.p4runtime.P4RuntimeClient;
import org.merp.standalone.p4runtime.P4Target;
import org.merp.standalone.web.WebServer;
import org.merp.text.UserText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code merp controller}: runs the embedded controller until it is stopped. */
@Command(
        name = "controller",
        description = "Run the controller for P4 or OpenFlow 1.3 switches. They go on forwarding when it stops.",
        footer = {
            "%nExamples:",
            "  merp controller --openflow 6653 --link-rate 100M",
            "  merp controller --p4runtime 's1 9559 1 1-4@100M' --rtt 500us"
        })
public final class ControllerCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(
            names = "--openflow",
            paramLabel = "[ADDR:]PORT",
            defaultValue = "6653",
            converter = SocketAddressParser.class,
            description = "Where OpenFlow switches connect (default: ${DEFAULT-VALUE}, on loopback; 0 for any).")
    private InetSocketAddress openFlow;

    @Option(
            names = "--api",
            paramLabel = "[ADDR:]PORT",
            defaultValue = SocketAddressParser.DEFAULT_API,
            converter = SocketAddressParser.class,
            description = "Where the gRPC API listens (default: ${DEFAULT-VALUE}, on loopback).")
    private InetSocketAddress api;

    @Option(
            names = "--web",
            paramLabel = "[ADDR:]PORT",
            defaultValue = "6655",
            converter = SocketAddressParser.class,
            description = "Where the page, REST and the metrics are served (default: ${DEFAULT-VALUE}, on loopback).")
    private InetSocketAddress web;

    @Mixin
    private final TokenOption token = new TokenOption();

    @Option(
            names = "--link-rate",
            paramLabel = "RATE",
            description = "Every link's rate, such as 100M, in place of the speed that its port states.")
    private String linkRate;

    @Option(
            names = "--uplink-rate",
            paramLabel = "RATE",
            description = "The rate of every link between two switches, in place of --link-rate and its ports' own.")
    private String uplinkRate;

    @Option(
            names = "--host-name",
            paramLabel = "ADDR=NAME",
            description = "What the views call a host, as in 10.0.0.1=h1. Repeat it for each.")
    private Map<String, String> hostNames = new HashMap<>();

    @Mixin
    private final SettingsOptions settings = new SettingsOptions();

    @Mixin
    private final P4Options p4 = new P4Options();

    @Mixin
    private final TlsOptions tls = new TlsOptions();

    /** Opens a listening socket. */
    private interface Listener<T> {
        T listen() throws IOException;
    }

    @Override
    public Integer call() throws IOException {
        P4Program program = p4.program();
        List<P4Target> targets = p4.targets(program.pipeline, linkRateBps());
        long rttNanos = p4.rttNanos();
        ChannelCredentials credentials = tls.credentials(!targets.isEmpty());
        if (!targets.isEmpty() && spec.commandLine().getParseResult().hasMatchedOption("--openflow")) {
            throw new InputException("--openflow: a network has OpenFlow switches or P4Runtime ones, not both");
        }
        Map<String, String> names = hostNames();
        ApiAccess access = token.access();
        checkExposure("--api", api, access);
        checkExposure("--web", web, access);
        try (ControlLoop loop = ControlLoop.start(settings(), linkRateBps(), uplinkRateBps(), this::printStatus);
                ApiServer apiServer =
                        listen("--api", api, () -> ApiServer.listen(api, new LoopQueryTarget(loop, names), access));
                WebServer webServer =
                        listen("--web", web, () -> WebServer.listen(web, new LoopQueryTarget(loop, names), access))) {
            String fields = "api=" + AddressText.of(apiServer.address()) + " web=http://"
                    + AddressText.of(webServer.address()) + "/";
            if (targets.isEmpty()) {
                serveOpenFlow(loop, fields);
            } else {
                print("listening " + fields);
                serveP4Runtime(
                        loop,
                        P4RuntimeClient.connect(targets, credentials, program, rttNanos, p4.queues(), loop.events()));
            }
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
        return 0;
    }

    private void serveOpenFlow(ControlLoop loop, String fields) throws IOException, InterruptedException {
        try (OpenFlowServer switches =
                listen("--openflow", openFlow, () -> OpenFlowServer.listen(openFlow, loop.events()))) {
            print("listening openflow=" + AddressText.of(switches.address()) + " " + fields);
            loop.await();
        }
    }

    private static void serveP4Runtime(ControlLoop loop, P4RuntimeClient switches) throws InterruptedException {
        try (switches) {
            loop.await();
        }
    }

    private SchedulerSettings settings() {
        try {
            return SettingsMessage.apply(settings.changes(), SchedulerSettings.defaults());
        } catch (IllegalArgumentException invalid) {
            throw new InputException(invalid.getMessage(), invalid);
        }
    }

    private Map<String, String> hostNames() {
        hostNames.forEach((address, name) -> {
            if (!InetAddresses.isInetAddress(address) || address.contains(":") || name.isBlank()) {
                throw new InputException(
                        "--host-name: " + UserText.quote(address + "=" + name) + " is not an IPv4 address and a name");
            }
        });
        return Map.copyOf(hostNames);
    }

    private OptionalLong linkRateBps() {
        return linkRate == null ? OptionalLong.empty() : OptionalLong.of(LinkRateParser.parse(linkRate, "--link-rate"));
    }

    private OptionalLong uplinkRateBps() {
        return uplinkRate == null
                ? OptionalLong.empty()
                : OptionalLong.of(LinkRateParser.parse(uplinkRate, "--uplink-rate"));
    }

    private static void checkExposure(String option, InetSocketAddress address, ApiAccess access) {
        if (!access.allowsListeningOn(address)) {
            throw new InputException(option + " " + AddressText.of(address)
                    + " is beyond loopback, which needs a token; " + TokenOption.ADVICE);
        }
    }

    private static <T> T listen(String option, InetSocketAddress address, Listener<T> listener) throws IOException {
        try {
            return listener.listen();
        } catch (IOException failure) {
            throw new IOException(
                    "cannot listen on " + AddressText.of(address) + " (" + option + "): " + failure.getMessage(),
                    failure);
        }
    }

    private void printStatus(TopologyCounts counts) {
        print("status switches=" + counts.switches() + " links=" + counts.links() + " hosts=" + counts.hosts());
    }

    private void print(String line) {
        PrintWriter out = spec.commandLine().getOut();
        out.println(line);
        out.flush();
    }
}
