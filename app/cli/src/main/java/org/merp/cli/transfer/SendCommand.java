package org.merp.cli.transfer;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.merp.cli.AddressText;
import org.merp.experiment.InputException;
import org.merp.text.ProgressDisplay;
import org.merp.text.UnitParser;
import org.merp.text.UserText;
import org.merp.transport.DeadlineException;
import org.merp.transport.Endpoint;
import org.merp.transport.Source;
import org.merp.transport.Transfer;
import org.merp.transport.protocol.TransportSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code merp send}. */
@Command(
        name = "send",
        description = "Send a file to 'merp receive'. Exits with 0 only once the whole file is confirmed as stored.",
        footer = {"", "Example:", "  merp send 10.0.0.2:7000 data.bin"})
public final class SendCommand implements Callable<Integer> {
    /** What the JVM leaves of an argument's bytes that the locale does not cover. */
    private static final char UNDECODABLE = 0xfffd;

    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "HOST:PORT", description = "The receiver.")
    private String receiver;

    @Parameters(index = "1", paramLabel = "FILE", description = "A regular file.")
    private String file;

    @Option(names = "--name", paramLabel = "NAME", description = "The name to store it under (default: its own).")
    private String name;

    @Option(
            names = "--deadline",
            paramLabel = "TIME",
            description =
                    "A deadline, such as 50ms. A transfer that can no longer meet it is given up, with exit status 3.")
    private String deadline;

    @Option(
            names = "--mcp",
            description = "Follow the switches' congestion marks, and go no faster than the deadline needs (MCP).")
    private boolean mcp;

    @Mixin
    private LinkOptions link;

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            description = "Fail when the receiver has been silent, or no data has reached it, for this long"
                    + " (default: ${DEFAULT-VALUE}).")
    private String timeout = "10s";

    @Option(
            names = "--packet-bytes",
            paramLabel = "N",
            description = "The largest IP packet to send, from 576 to 65535 bytes. A path that carries less gets"
                    + " smaller ones (default: 9000).")
    private String packetBytes;

    @Override
    public Integer call() throws IOException, InterruptedException {
        InetSocketAddress address = HostPortParser.hostAndPort(receiver);
        TransportSettings settings = settings().withMcp(mcp);
        Duration due = OptionValue.read("--deadline", this::due);
        Path path = UserText.path(Path.of(""), file);
        try (Source source = open(path);
                Endpoint endpoint = QuietEndpoint.open(settings)) {
            String storedAs = storedName(path);
            long startNanos = System.nanoTime();
            Transfer transfer = start(endpoint, address, storedAs, source, due);
            new ProgressBar(spec.commandLine().getErr(), ProgressDisplay.errorIsTerminal(), source.sizeBytes())
                    .follow(transfer);
            confirm(transfer, storedAs);
            PrintWriter out = spec.commandLine().getOut();
            out.println("sent " + UserText.printable(storedAs) + " to " + AddressText.of(address) + ": "
                    + ThroughputText.summary(source.sizeBytes(), System.nanoTime() - startNanos));
            out.flush();
        }
        return 0;
    }

    private Duration due() {
        if (deadline == null) {
            return Duration.ZERO;
        }
        long nanos = UnitParser.nanos(deadline);
        if (nanos == 0) {
            throw new InputException("a deadline must be more than zero; leave the option out for none");
        }
        return Duration.ofNanos(nanos);
    }

    private TransportSettings settings() {
        TransportSettings timed = link.apply(OptionValue.read("--packet-bytes", this::sized));
        return OptionValue.read("--timeout", () -> timed.withPeerTimeoutNanos(OptionValue.withinADay(timeout)));
    }

    private TransportSettings sized() {
        if (packetBytes == null) {
            return TransportSettings.defaults();
        }
        try {
            return TransportSettings.defaults().withPacketBytes(Integer.parseInt(packetBytes));
        } catch (NumberFormatException malformed) {
            throw new InputException(
                    UserText.quote(packetBytes) + " is not a number of bytes from 576 to 65535", malformed);
        }
    }

    private String storedName(Path path) {
        String chosen = name == null ? path.getFileName().toString() : name;
        if (chosen.indexOf(UNDECODABLE) >= 0) {
            throw new InputException(UserText.quote(chosen) + " cannot be read in this locale; set LC_ALL=C.UTF-8");
        }
        return chosen;
    }

    private static Source open(Path path) {
        try {
            return Source.file(path);
        } catch (NoSuchFileException missing) {
            throw new InputException(UserText.printable(path) + ": no such file", missing);
        } catch (AccessDeniedException denied) {
            throw new InputException(UserText.printable(path) + ": permission denied", denied);
        } catch (IOException unusable) {
            throw new InputException(UserText.printable(unusable.getMessage()), unusable);
        }
    }

    private static Transfer start(Endpoint endpoint, InetSocketAddress to, String name, Source source, Duration due) {
        try {
            return endpoint.send(to, name, source, due);
        } catch (IllegalArgumentException outOfRange) {
            throw new InputException(outOfRange.getMessage(), outOfRange);
        }
    }

    private void confirm(Transfer transfer, String storedAs) throws IOException, InterruptedException {
        try {
            transfer.await();
        } catch (DeadlineException late) {
            throw new DeadlineException(UserText.printable("gave up " + storedAs + ": " + late.getMessage()));
        } catch (IOException failed) {
            throw new IOException(
                    UserText.printable("sending " + storedAs + " to " + receiver + " failed: " + failed.getMessage()),
                    failed);
        }
    }
}
