package org.merp.cli.onos;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.merp.onosclient.OnosRest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code merp onos install}. */
@Command(
        name = "install",
        description = "Install or upgrade MERP's app in ONOS 2.7, and check that it runs. Safe to repeat.",
        footer = {"", "Example:", "  merp onos install --url http://localhost:8181"})
final class InstallCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private final InstallOptions options = new InstallOptions();

    @Override
    public Integer call() throws IOException {
        OnosRest onos = options.onos();
        String version = options.install(onos, spec.commandLine().getErr());
        spec.commandLine().getOut().println("MERP " + version + " is active in " + onos);
        spec.commandLine().getOut().flush();
        return 0;
    }
}
