package org.merp.cli.onos;

import java.io.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import org.merp.experiment.InputException;
import org.merp.onosclient.AppArchive;
import org.merp.onosclient.AppInstaller;
import org.merp.onosclient.OnosRest;
import org.merp.onosclient.OnosUrl;
import org.merp.text.ProgressDisplay;
import org.merp.text.UnitParser;
import org.merp.text.UserText;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Which ONOS to install which app in. */
final class InstallOptions {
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

    OnosRest onos() {
        try {
            return new OnosRest(OnosUrl.parseAll(urls), login.login());
        } catch (InputException refused) {
            throw new InputException("--url: " + refused.getMessage(), refused);
        }
    }

    Duration patience() {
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

    /** Returns the version that is now active. */
    String install(OnosRest onos, PrintWriter status) throws IOException {
        Duration patience = patience();
        if (oar.isEmpty()) {
            throw new InputException("the app has not been built; run 'mvn package', or name its file with --oar");
        }
        AppArchive archive = AppArchive.read(UserText.path(Path.of(""), oar));
        new AppInstaller(onos, patience, status::println, warning -> isAccepted(warning, status)).install(archive);
        return archive.version();
    }

    /** Only a person is asked. A script is told, and goes on. */
    @SuppressWarnings("SystemConsoleNull") // Some JDKs have a console without a terminal, hence the second test.
    private static boolean isAccepted(String warning, PrintWriter status) {
        status.println("warning: " + warning);
        status.flush();
        Console terminal = System.console();
        return terminal == null
                || !ProgressDisplay.errorIsTerminal()
                || String.valueOf(terminal.readLine("Go on? [y/N] ")).strip().matches("(?i)y|yes");
    }
}
