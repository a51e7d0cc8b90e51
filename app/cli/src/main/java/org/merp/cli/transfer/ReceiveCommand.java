package org.merp.cli.transfer;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.merp.cli.AddressText;
import org.merp.experiment.InputException;
import org.merp.text.QuantityText;
import org.merp.text.UnitParser;
import org.merp.text.UserText;
import org.merp.transport.Counter;
import org.merp.transport.Endpoint;
import org.merp.transport.Inbox;
import org.merp.transport.ReceiveLimits;
import org.merp.transport.SharedKey;
import org.merp.transport.file.FileService;
import org.merp.transport.file.FolderInbox;
import org.merp.transport.protocol.TransportSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code merp receive}. */
@Command(
        name = "receive",
        description =
                "Store the files that 'merp send' sends, until Ctrl-C. Nothing is overwritten without --overwrite.",
        footer = {"", "Example:", "  merp receive --port 7000 --dir inbox --bind 10.0.0.2"})
public final class ReceiveCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(names = "--port", paramLabel = "PORT", required = true, description = "The UDP port; 0 picks a free one.")
    private int port;

    @Option(names = "--dir", paramLabel = "DIR", required = true, description = "The folder, made if it is missing.")
    private String dir;

    @Option(
            names = "--bind",
            paramLabel = "ADDRESS",
            description = "The address to listen on; 0.0.0.0 for all (default: ${DEFAULT-VALUE}). Without a key,"
                    + " anyone who can reach it can store files.")
    private String bind = "127.0.0.1";

    @Option(names = "--max-transfers", paramLabel = "N", description = "Transfers at once (default: ${DEFAULT-VALUE}).")
    private int transfers = ReceiveLimits.defaults().transfers();

    @Option(names = "--max-size", paramLabel = "SIZE", description = "The largest file (default: ${DEFAULT-VALUE}).")
    private String size = QuantityText.size((double) ReceiveLimits.defaults().sizeBytes());

    @Option(
            names = "--max-reserved",
            paramLabel = "SIZE",
            description = "The sum of the running transfers' sizes (default: ${DEFAULT-VALUE}).")
    private String reserved =
            QuantityText.size((double) ReceiveLimits.defaults().reservedBytes());

    @Option(
            names = "--idle",
            paramLabel = "TIME",
            description = "Drop a transfer whose sender has been silent for this long (default: ${DEFAULT-VALUE}).")
    private String idle = QuantityText.exactTime(ReceiveLimits.defaults().idle().toNanos());

    @Option(names = "--overwrite", description = "Let a file take the place of one that has its name.")
    private boolean overwrite;

    @Mixin
    private KeyOption key;

    @Mixin
    private LinkOptions link;

    @Override
    public Integer call() throws IOException, InterruptedException {
        InetAddress host = OptionValue.read("--bind", () -> HostPortParser.host(bind));
        InetSocketAddress address = OptionValue.read("--port", () -> new InetSocketAddress(host, port));
        ReceiveLimits limits = limits();
        TransportSettings settings = link.apply(TransportSettings.defaults());
        Optional<SharedKey> shared = key.key();
        Path folder = UserText.path(Path.of(""), dir);
        if (!Files.exists(folder)) {
            Files.createDirectories(folder);
        } else if (!Files.isDirectory(folder)) {
            throw new InputException("--dir: " + UserText.printable(folder) + " is not a folder");
        }
        PrintWriter out = spec.commandLine().getOut();
        FolderInbox inbox = new FolderInbox(folder, overwrite);
        TransferLog log = new TransferLog(inbox, out);
        try (Endpoint endpoint = QuietEndpoint.open(settings, shared)) {
            InetSocketAddress bound = listen(endpoint, address, log, new FileService(inbox, limits, log), limits);
            Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(endpoint, log, out)));
            out.println("listening on " + AddressText.of(bound) + ", storing in " + UserText.printable(folder));
            out.flush();
            new CountDownLatch(1).await();
        }
        return 0;
    }

    private ReceiveLimits limits() {
        ReceiveLimits counted = OptionValue.read(
                "--max-transfers", () -> ReceiveLimits.defaults().withTransfers(transfers));
        ReceiveLimits sized = OptionValue.read("--max-size", () -> counted.withSizeBytes(UnitParser.bytes(size)));
        ReceiveLimits summed =
                OptionValue.read("--max-reserved", () -> sized.withReservedBytes(UnitParser.bytes(reserved)));
        return OptionValue.read("--idle", () -> summed.withIdle(Duration.ofNanos(UnitParser.nanos(idle))));
    }

    private static InetSocketAddress listen(
            Endpoint endpoint, InetSocketAddress at, Inbox inbox, FileService files, ReceiveLimits limits)
            throws IOException {
        try {
            return endpoint.listen(at, inbox, files, limits);
        } catch (IOException failed) {
            throw new IOException("cannot listen on " + AddressText.of(at) + ": " + failed.getMessage(), failed);
        }
    }

    private static void stop(Endpoint endpoint, TransferLog log, PrintWriter out) {
        endpoint.close();
        out.println(Stream.of(Counter.values())
                .map(counter -> counter.name().toLowerCase(Locale.ROOT) + "="
                        + (endpoint.count(counter) + log.streamed(counter)))
                .collect(Collectors.joining(" ", "stopped: ", "")));
        out.flush();
    }
}
