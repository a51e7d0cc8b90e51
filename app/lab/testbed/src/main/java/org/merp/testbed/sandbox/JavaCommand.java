package org.merp.testbed.sandbox;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Commands that start this program's classes in another JVM. */
public final class JavaCommand {
    private static final List<String> OPTIONS = List.of(
            // The optimising compiler would take a core from the switches in the middle of a run.
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Xmn64m",
            // The file that this writes is named by process id, which is not unique across sandboxes.
            "-XX:-UsePerfData",
            "-Xlog:disable",
            "-Xlog:all=warning:stderr",
            // Netty warns when it finds no real hardware address to make this from.
            "-Dio.netty.machineId=02:00:00:00:00:00",
            "-Djava.net.preferIPv4Stack=true");

    private JavaCommand() {}

    public static List<String> of(Class<?> main, List<String> arguments) {
        return of(List.of(), main, arguments);
    }

    /** With further options for the JVM, which override the usual ones. */
    public static List<String> of(List<String> options, Class<?> main, List<String> arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(OPTIONS);
        command.addAll(options);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(arguments);
        return command;
    }
}
