package org.merp.cli.sim;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;
import org.merp.cli.Main;

/** One run of the command, in this process. */
record CommandRun(int exitCode, String out, String err) {
    /** @param words split at spaces; the rest are passed whole */
    static CommandRun of(String words, Object... rest) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exitCode = Main.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(Stream.concat(
                                Stream.of(words.split(" ", -1)), Stream.of(rest).map(Object::toString))
                        .toArray(String[]::new));
        return new CommandRun(exitCode, out.toString(), err.toString());
    }
}
