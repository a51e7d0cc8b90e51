package org.merp.cli.onos;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.merp.experiment.InputException;
import org.merp.onosclient.AppArchive;
import org.merp.onosclient.AppInstaller;
import org.merp.onosclient.OnosRest;
import org.merp.onosclient.OnosUrl;
import org.merp.text.UnitParser;
import org.merp.text.UserText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code merp onos install}. */
@Command(
        name = "install",
        description = "Install or upgrade MERP's app in ONOS 2.7, and check that it runs. Safe to repeat.",
        footer = {"", "Example:", "  merp onos install --url http://localhost:8181"})
final class InstallCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(
            names = "--url",
            paramLabel = "URL",
            required = true,
            description = "Any node's REST API. Given several, with commas between them, it checks the app on each.")
    private String urls;

    @Mixin
    private final LoginOptions login = new LoginOptions();

    @Option(names = "--oar", paramLabel = "FILE", description = "The app's archive (default: the one built with merp).")
    private String oar = System.getProperty("merp.oar", "");

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            description = "How long ONOS may take to start or stop an app (default: ${DEFAULT-VALUE}).")
    private String timeout = "120s";

    @Override
    public Integer call() throws IOException {
        OnosRest onos = new OnosRest(nodes(), login.login());
        Duration patience = patience();
        if (oar.isEmpty()) {
            throw new InputException("the app has not been built; run 'mvn package', or name its file with --oar");
        }
        AppArchive archive = AppArchive.read(UserText.path(Path.of(""), oar));
        new AppInstaller(onos, patience, spec.commandLine().getErr()::println).install(archive);
        spec.commandLine().getOut().println("MERP " + archive.version() + " is active in " + onos);
        spec.commandLine().getOut().flush();
        return 0;
    }

    private List<OnosUrl> nodes() {
        try {
            return OnosUrl.parseAll(urls);
        } catch (InputException refused) {
            throw new InputException("--url: " + refused.getMessage(), refused);
        }
    }

    private Duration patience() {
        try {
            long nanos = UnitParser.nanos(timeout);
            if (nanos <= 0) {
                throw new InputException("the time must be more than 0");
            }
            return Duration.ofNanos(nanos);
        } catch (InputException refused) {
            throw new InputException("--timeout: " + refused.getMessage(), refused);
        }
    }
}
