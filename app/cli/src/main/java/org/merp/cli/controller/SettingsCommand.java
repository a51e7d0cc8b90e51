package org.merp.cli.controller;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.merp.api.v1.Settings;
import org.merp.inspect.Query;
import org.merp.inspect.text.TextTables;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code merp settings}: changes a running embedded controller's settings. */
@Command(
        name = "settings",
        description = "Change the given settings of a running embedded controller, and show them all.",
        footer = {"%nExample:", "  merp settings --policy peq"})
public final class SettingsCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private final SettingsOptions settings = new SettingsOptions();

    @Mixin
    private final ApiOptions api = new ApiOptions();

    @Override
    public Integer call() throws IOException {
        Settings changes = settings.changes();
        try (ApiClient controller = api.connect()) {
            controller.call(service -> service.updateSettings(changes));
            PrintWriter out = spec.commandLine().getOut();
            out.print(TextTables.settings(controller.ask(Query.of("stats"))));
            out.flush();
        }
        return 0;
    }
}
