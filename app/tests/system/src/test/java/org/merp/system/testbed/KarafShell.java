package org.merp.system.testbed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.jcraft.jsch.ChannelShell;
import com.jcraft.jsch.JSch;
import com.jcraft.jsch.JSchException;
import com.jcraft.jsch.Session;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.merp.onosclient.OnosLogin;

/** ONOS's shell, at a terminal, on its usual SSH port. */
final class KarafShell implements AutoCloseable {
    private static final int PORT = 8101;

    private final Session session;
    private final InputStream screen;
    private final InputStream errors;
    private final OutputStream keys;

    KarafShell(String host, OnosLogin login) throws JSchException, IOException {
        session = new JSch().getSession(login.user(), host, PORT);
        session.setPassword(login.password().getBytes(UTF_8));
        session.setConfig("StrictHostKeyChecking", "no");
        // The only kind of key that this Karaf has.
        session.setConfig("server_host_key", "ssh-rsa," + session.getConfig("server_host_key"));
        session.connect();
        ChannelShell shell = (ChannelShell) session.openChannel("shell");
        shell.setPtyType("xterm", 200, 50, 0, 0);
        screen = shell.getInputStream();
        errors = shell.getExtInputStream();
        keys = shell.getOutputStream();
        shell.connect();
        type("", login.user() + "@root");
    }

    /** Ends the line with this text, and returns all that its command prints. */
    String enter(String text) throws IOException {
        // What is typed is shown too, but only echo's output has the words one space apart.
        return type(text + "; echo that    was    all\r", "that was all");
    }

    /** Returns what appears up to and with the awaited text, without colours and cursor movements. */
    String type(String text, String awaited) throws IOException {
        keys.write(text.getBytes(UTF_8));
        keys.flush();
        return read(screen, awaited);
    }

    /** The next line of standard error. */
    String error() throws IOException {
        return read(errors, "\n").strip();
    }

    private static String read(InputStream stream, String awaited) throws IOException {
        StringBuilder raw = new StringBuilder();
        String shown = "";
        while (!shown.contains(awaited)) {
            int next = stream.read();
            assertThat(next).as("'%s' after:%n%s", awaited, shown).isNotNegative();
            shown = raw.append((char) next).toString().replaceAll("\033\\[[0-9;?]*[A-Za-z]", "");
        }
        return shown;
    }

    @Override
    public void close() {
        session.disconnect();
    }
}
