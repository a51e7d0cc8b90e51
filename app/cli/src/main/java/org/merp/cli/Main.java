package org.merp.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import org.merp.cli.bench.BenchCommand;
import org.merp.cli.controller.CheckCommand;
import org.merp.cli.controller.ControllerCommand;
import org.merp.cli.controller.EventsCommand;
import org.merp.cli.controller.FlowsCommand;
import org.merp.cli.controller.LinksCommand;
import org.merp.cli.controller.PathsCommand;
import org.merp.cli.controller.SettingsCommand;
import org.merp.cli.controller.StatsCommand;
import org.merp.cli.experiment.ReportCommand;
import org.merp.cli.experiment.WorkloadCommand;
import org.merp.cli.linuxswitch.QueuesCommand;
import org.merp.cli.linuxswitch.SwitchCommand;
import org.merp.cli.onos.OnosCommand;
import org.merp.cli.sim.ReproduceCommand;
import org.merp.cli.sim.SimCommand;
import org.merp.cli.testbed.DemoCommand;
import org.merp.cli.testbed.TestbedCommand;
import org.merp.cli.transfer.ProxyCommand;
import org.merp.cli.transfer.ReceiveCommand;
import org.merp.cli.transfer.SendCommand;
import org.merp.experiment.InputException;
import org.merp.transport.DeadlineException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The {@code merp} command. It exits with 0 on success, 1 when the work failed and 2 on bad input. */
@Command(
        name = "merp",
        description = "Datacentre flow scheduling that finishes short flows fast and starves no long one.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT,
        usageHelpAutoWidth = true,
        sortOptions = false,
        subcommands = {
            DemoCommand.class,
            SimCommand.class,
            TestbedCommand.class,
            ReproduceCommand.class,
            BenchCommand.class,
            WorkloadCommand.class,
            ReportCommand.class,
            SendCommand.class,
            ReceiveCommand.class,
            ProxyCommand.class,
            ControllerCommand.class,
            SwitchCommand.class,
            QueuesCommand.class,
            FlowsCommand.class,
            LinksCommand.class,
            PathsCommand.class,
            StatsCommand.class,
            EventsCommand.class,
            CheckCommand.class,
            SettingsCommand.class,
            OnosCommand.class,
            CompletionCommand.class
        },
        footer = {
            "",
            "In a checkout, './merp test' runs every linter and test.",
            "",
            "Examples:",
            "  merp demo",
            "  merp sim --workload pareto:2:150KB --load 0.6 --scheme merp,pfabric"
        })
public final class Main {
    private static final int FAILED = 1;
    private static final int BAD_INPUT = 2;
    private static final int GIVEN_UP = 3;

    private Main() {}

    public static void main(String[] args) {
        System.exit(commandLine().execute(args));
    }

    /** The command, ready to execute. */
    public static CommandLine commandLine() {
        return new CommandLine(new Main())
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler(Main::badUsage)
                .setExecutionExceptionHandler(Main::failed);
    }

    private static int badUsage(ParameterException problem, String[] args) {
        CommandLine line = problem.getCommandLine();
        line.getErr().println("merp: " + problem.getMessage());
        line.getErr().println("See '" + line.getCommandSpec().qualifiedName() + " --help'.");
        return BAD_INPUT;
    }

    /** Bad input and I/O failures are one line. Anything else is a bug, and keeps its stack trace. */
    private static int failed(Exception problem, CommandLine line, ParseResult parsed) throws Exception {
        if (problem instanceof InputException) {
            line.getErr().println("merp: " + problem.getMessage());
            return BAD_INPUT;
        }
        Exception cause = problem instanceof UncheckedIOException unchecked ? unchecked.getCause() : problem;
        if (cause instanceof IOException io) {
            line.getErr().println("merp: " + describe(io));
            return io instanceof DeadlineException ? GIVEN_UP : FAILED;
        }
        throw problem;
    }

    private static String describe(IOException problem) {
        if (problem instanceof NoSuchFileException missing) {
            return missing.getFile() + ": no such file or folder";
        }
        if (problem instanceof AccessDeniedException denied) {
            return denied.getFile() + ": permission denied";
        }
        if (problem instanceof FileAlreadyExistsException exists) {
            return exists.getFile() + ": already exists";
        }
        return problem.getMessage();
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"merp " + Main.class.getPackage().getImplementationVersion()};
        }
    }
}
