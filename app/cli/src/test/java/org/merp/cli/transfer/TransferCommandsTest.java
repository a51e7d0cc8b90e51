package org.merp.cli.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.cli.Main;
import org.merp.transport.Endpoint;
import org.merp.transport.Inbox;
import org.merp.transport.ReceiveLimits;
import org.merp.transport.protocol.TransportSettings;

/** The messages and exit codes of send and receive. */
@Timeout(60)
class TransferCommandsTest {
    @TempDir
    Path folder;

    private final StringWriter err = new StringWriter();
    private final StringWriter log = new StringWriter();
    private Endpoint receiver;
    private int port;

    @BeforeEach
    void listen() throws IOException {
        Files.writeString(folder.resolve("file"), "hello");
        receiver = Endpoint.open(TransportSettings.defaults());
        Inbox inbox = new TransferLog(Inbox.folder(folder), new PrintWriter(log));
        port = receiver.listen(new InetSocketAddress("127.0.0.1", 0), inbox, ReceiveLimits.defaults())
                .getPort();
    }

    @AfterEach
    void close() {
        receiver.close();
    }

    @Test
    void sendStoresTheFileUnderTheGivenName() {
        assertThat(run("send PEER DIR/file --name copy --deadline 60s --rate 1G --rtt 100us"))
                .isZero();
        assertThat(folder.resolve("copy")).hasContent("hello");
    }

    @Test
    void aDeadPeerIsOneLineAndExitCodeOne() {
        receiver.close();
        assertThat(run("send PEER DIR/file --timeout 300ms")).isEqualTo(1);
        assertThat(err.toString().lines().filter(line -> !line.contains("% of")))
                .singleElement()
                .asString()
                .contains("127.0.0.1:" + port, "no answer from the receiver for 0.3");
    }

    @Test
    void aNameCannotControlEitherEndsTerminal() {
        assertThat(run("send PEER DIR/file --name a\033[2Jb")).isEqualTo(1);
        assertThat(log.toString()).startsWith("refused a?[2Jb from 127.0.0.1:");
        assertThat(err.toString()).contains("a?[2Jb");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        send PEER DIR/file                                | 1 | already has a file of that name
        send 127.0.0.1 DIR/file                           | 2 | is not HOST:PORT
        send 127.0.0.1:70000 DIR/file                     | 2 | is not HOST:PORT
        send PEER DIR/absent                              | 2 | absent: no such file
        send PEER DIR                                     | 1 | takes only single files
        send PEER /dev/null                               | 2 | is not a regular file
        send PEER DIR/file --rate fast                    | 2 | --rate:
        send PEER DIR/file --packet-bytes 575             | 2 | --packet-bytes: a packet must have 576 to 65535 bytes
        send PEER DIR/file --packet-bytes 65536           | 2 | --packet-bytes: a packet must have 576 to 65535 bytes
        send PEER DIR/file --packet-bytes jumbo           | 2 | is not a number of bytes from 576 to 65535
        send PEER DIR/file --packet-bytes 4294968796      | 2 | is not a number of bytes from 576 to 65535
        send PEER DIR/file --timeout 0                    | 2 | --timeout:
        send PEER DIR/file --deadline 3601s               | 2 | at most an hour
        send PEER DIR/file --deadline 0                   | 2 | must be more than zero
        send PEER DIR/file --name late --deadline 1us | 3 | gave up late
        send PEER DIR/file --name a�b                     | 2 | locale
        send PEER DIR/file DIR/file                       | 2 | would both be stored as
        send PEER - DIR/file                              | 2 | is sent alone
        send PEER DIR/file --key-file DIR/file            | 2 | at least 32 characters
        proxy --port 0 --bind 0.0.0.0                     | 2 | needs --key-file
        proxy --port 0 --listen 0.0.0.0:0                 | 2 | needs --key-file
        proxy --port 0 --allow 80,http                    | 2 | is not a port
        proxy --port 0 --forward 80:host                  | 2 | is not LOCAL_PORT:HOST:PORT
        proxy --port PORT --listen 0                      | 1 | Address already in use
        receive --port PORT --dir DIR                     | 1 | Address already in use
        receive --port 70000 --dir DIR                    | 2 | --port:
        receive --port 0 --dir DIR/file                   | 2 | is not a folder
        receive --port 0 --dir DIR --max-transfers 0      | 2 | --max-transfers:
        """)
    void aFailureNamesItsCause(String command, int exitCode, String cause) {
        assertThat(run(command)).isEqualTo(exitCode);
        assertThat(err.toString()).contains(cause).doesNotContain("Exception");
    }

    @Test
    void progressIsABarAtATerminalAndAPlainLineElsewhere() {
        PrintWriter unused = new PrintWriter(err);
        assertThat(new ProgressBar(unused, true, 100_000_000).line(25_000_000, 1_000_000_000))
                .isEqualTo("\r\033[K[######------------------] 25% of 100 MB, 200 Mbit/s, 3 s left");
        assertThat(new ProgressBar(unused, false, 100_000_000).line(25_000_000, 1_000_000_000))
                .isEqualToIgnoringNewLines("25% of 100 MB, 200 Mbit/s, 3 s left");
    }

    private int run(String command) {
        String[] args = Stream.of(command.split(" "))
                .map(arg -> arg.replace("PEER", "127.0.0.1:PORT").replace("PORT", "" + port))
                .map(arg -> arg.replace("DIR", folder.toString()))
                .toArray(String[]::new);
        return Main.commandLine()
                .setOut(new PrintWriter(new StringWriter()))
                .setErr(new PrintWriter(err, true))
                .execute(args);
    }
}
