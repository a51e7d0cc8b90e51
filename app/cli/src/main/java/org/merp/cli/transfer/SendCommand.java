package org.merp.cli.transfer;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.merp.cli.AddressText;
import org.merp.experiment.InputException;
import org.merp.text.ProgressDisplay;
import org.merp.text.UnitParser;
import org.merp.text.UserText;
import org.merp.transport.DeadlineException;
import org.merp.transport.Endpoint;
import org.merp.transport.SharedKey;
import org.merp.transport.Source;
import org.merp.transport.Transfer;
import org.merp.transport.file.FileOffer;
import org.merp.transport.protocol.Sender;
import org.merp.transport.protocol.TransportSettings;
import org.merp.transport.stream.PeerLostException;
import org.merp.transport.wire.HeaderCodec;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code merp send}. */
@Command(
        name = "send",
        description = "Send files, folders or standard input to 'merp receive'. Exits with 0 only once all is stored.",
        footer = {
            "",
            "Examples:",
            "  merp send 10.0.0.2:7000 data.bin logs/",
            "  tar c src | merp send 10.0.0.2:7000 - --name src.tar --key-file key"
        })
public final class SendCommand implements Callable<Integer> {
    private static final int MOST_LISTED_FAILURES = 20;

    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "HOST:PORT", description = "The receiver.")
    private String receiver;

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "FILE",
            description = "Files and folders, or - for standard input. Sending them again resumes.")
    private List<String> paths;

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
    private KeyOption key;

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
        Optional<SharedKey> shared = key.key();
        List<SendItem> items =
                SendItem.list(paths, name, path -> warn("skipped " + path + ": it is not a regular file"));
        SendItem first = items.get(0);
        if (first.file() == null && !due.isZero()) {
            throw new InputException("--deadline: standard input has no size to meet one with");
        }
        if (name != null && name.getBytes(StandardCharsets.UTF_8).length > HeaderCodec.MAX_NAME_BYTES) {
            throw new InputException("--name: a name has at most " + HeaderCodec.MAX_NAME_BYTES + " bytes of UTF-8");
        }
        boolean mayGoBare = items.size() == 1 && first.isFile() && shared.isEmpty();
        try (Endpoint endpoint = QuietEndpoint.open(settings, shared)) {
            // One small file needs nothing of a stream, and any receiver takes it as a bare flow.
            if ((mayGoBare && first.offer().sizeBytes < FileOffer.RESUMABLE_BYTES)
                    || !sendStreamed(endpoint, address, items, due, mayGoBare)) {
                sendBare(endpoint, address, first, due);
            }
        }
        return 0;
    }

    private void sendBare(Endpoint endpoint, InetSocketAddress address, SendItem item, Duration due)
            throws IOException, InterruptedException {
        try (Source source = open(item.file())) {
            long startNanos = System.nanoTime();
            Transfer transfer = start(endpoint, address, item.offer().path, source, due);
            bar(source.sizeBytes()).follow(transfer.result(), transfer::acknowledgedBytes);
            try {
                transfer.await();
            } catch (IOException failed) {
                throw failure(item, failed);
            }
            report(
                    item.offer().path,
                    address,
                    ThroughputText.summary(source.sizeBytes(), System.nanoTime() - startNanos));
        }
    }

    /** Returns false if the receiver takes no streams, and a bare flow will do. */
    private boolean sendStreamed(
            Endpoint endpoint, InetSocketAddress address, List<SendItem> items, Duration due, boolean mayGoBare)
            throws IOException, InterruptedException {
        long startNanos = System.nanoTime();
        long sizeBytes = items.get(0).file() == null
                ? -1
                : items.stream()
                        .filter(SendItem::isFile)
                        .mapToLong(item -> item.offer().sizeBytes)
                        .sum();
        StreamedSend send = new StreamedSend(endpoint, address, items, due);
        CompletableFuture<Void> done = send.start();
        bar(sizeBytes).follow(done, send.doneBytes::get);
        done.join();
        StreamedSend.Failure first = send.failures.peek();
        if (first == null) {
            long files = items.stream().filter(SendItem::isFile).count();
            String what = items.size() == 1 ? items.get(0).offer().path : files + (files == 1 ? " file" : " files");
            report(
                    what,
                    address,
                    ThroughputText.resumed(send.doneBytes.get(), send.heldBytes.get(), System.nanoTime() - startNanos));
            return true;
        }
        if (StreamedSend.isWithoutStreams(first.cause())) {
            if (mayGoBare) {
                return false;
            }
            throw new IOException(UserText.printable(receiver)
                    + " takes only single files without a key; upgrade its 'merp receive'");
        }
        if (items.size() == 1 || first.cause() instanceof DeadlineException) {
            throw failure(first.item(), first.cause());
        }
        Set<String> losses = new HashSet<>();
        send.failures.stream()
                .filter(each -> !(each.cause().getCause() instanceof PeerLostException)
                        || losses.add(each.cause().getMessage()))
                .limit(MOST_LISTED_FAILURES)
                .forEach(each -> warn(failure(each.item(), each.cause()).getMessage()));
        throw new IOException(items.size() - send.stored.get() + " of " + items.size()
                + " files and folders were not stored; the same command sends only what is missing");
    }

    private ProgressBar bar(long sizeBytes) {
        return new ProgressBar(spec.commandLine().getErr(), ProgressDisplay.errorIsTerminal(), sizeBytes);
    }

    private void report(String what, InetSocketAddress address, String summary) {
        PrintWriter out = spec.commandLine().getOut();
        out.println("sent " + UserText.printable(what) + " to " + AddressText.of(address) + ": " + summary);
        out.flush();
    }

    private void warn(String line) {
        spec.commandLine().getErr().println("merp: " + UserText.printable(line));
    }

    private Duration due() {
        if (deadline == null) {
            return Duration.ZERO;
        }
        long nanos = UnitParser.nanos(deadline);
        if (nanos == 0) {
            throw new InputException("a deadline must be more than zero; leave the option out for none");
        }
        if (nanos > Sender.MAX_DEADLINE_NANOS) {
            throw new InputException("a deadline is at most an hour after the start");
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

    private static Source open(Path path) {
        try {
            return Source.file(path);
        } catch (IOException unusable) {
            throw new InputException(UserText.printable(path) + ": " + FileProblem.reason(unusable), unusable);
        }
    }

    private static Transfer start(Endpoint endpoint, InetSocketAddress to, String name, Source source, Duration due) {
        try {
            return endpoint.send(to, name, source, due);
        } catch (IllegalArgumentException outOfRange) {
            throw new InputException(outOfRange.getMessage(), outOfRange);
        }
    }

    private IOException failure(SendItem item, IOException cause) {
        String path = item.offer().path;
        return cause instanceof DeadlineException
                ? new DeadlineException(UserText.printable("gave up " + path + ": " + cause.getMessage()))
                : new IOException(
                        UserText.printable(
                                "sending " + path + " to " + receiver + " failed: " + FileProblem.reason(cause)),
                        cause);
    }
}
