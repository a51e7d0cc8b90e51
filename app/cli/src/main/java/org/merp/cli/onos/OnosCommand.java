package org.merp.cli.onos;

import picocli.CommandLine.Command;

/** {@code merp onos}, which only has subcommands. */
@Command(
        name = "onos",
        description = "Manage MERP's app in an ONOS cluster.",
        subcommands = {InstallCommand.class, EnrolCommand.class},
        footer = {"", "Example:", "  merp onos install --url http://localhost:8181"})
public final class OnosCommand {}
