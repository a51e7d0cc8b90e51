package org.merp.cli.onos;

import java.util.Objects;
import org.merp.onosclient.OnosLogin;
import picocli.CommandLine.Option;

/** The login to ONOS: from the options, or else the environment, or else the one that ONOS comes with. */
public final class LoginOptions {
    @Option(
            names = "--user",
            paramLabel = "NAME",
            description = "The ONOS user (default: MERP_ONOS_USER, or else ONOS's stock user).")
    private String user;

    @Option(
            names = "--password",
            paramLabel = "TEXT",
            description = "Its password (default: MERP_ONOS_PASSWORD, which other users cannot see, or else the stock"
                    + " one).")
    private String password;

    public OnosLogin login() {
        return new OnosLogin(choose(user, "MERP_ONOS_USER", "onos"), choose(password, "MERP_ONOS_PASSWORD", "rocks"));
    }

    private static String choose(String given, String variable, String stock) {
        return Objects.requireNonNullElse(given, System.getenv().getOrDefault(variable, stock));
    }
}
