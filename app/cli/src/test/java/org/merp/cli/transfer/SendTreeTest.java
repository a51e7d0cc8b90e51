package org.merp.cli.transfer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.cli.Main;
import org.merp.transport.Duplex;
import org.merp.transport.Endpoint;
import org.merp.transport.ReceiveLimits;
import org.merp.transport.SharedKey;
import org.merp.transport.file.FileSender;
import org.merp.transport.file.FileService;
import org.merp.transport.file.FolderInbox;
import org.merp.transport.protocol.TransportSettings;
import org.merp.transport.udp.UdpEndpoint;

/** Folders, pipes, keys and resuming, with a receiver as {@code merp receive} makes it. */
@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SendTreeTest {
    @TempDir
    Path from;

    @TempDir
    Path to;

    @TempDir
    Path outside;

    private final StringWriter said = new StringWriter();
    private Endpoint receiver;
    private InetSocketAddress address;

    @AfterEach
    void close() {
        Optional.ofNullable(receiver).ifPresent(Endpoint::close);
    }

    @Test
    void tenThousandFilesArriveAndNothingElse() throws Exception {
        Random random = new Random(1);
        for (int i = 0; i < 10_000; i++) {
            write("tree/" + i % 100 + "/" + i, Long.toString(random.nextLong()).repeat(random.nextInt(100)));
        }
        Files.createDirectories(from.resolve("tree/empty"));
        listen(false, Optional.empty());

        assertThat(send(from.resolve("tree"), write("loose", "text")))
                .as("%s", said)
                .isZero();

        assertThat(said.toString()).contains("sent 10001 files");
        assertThat(contents(to).equals(contents(from))).isTrue();
        UdpEndpoint udp = (UdpEndpoint) receiver;
        while (udp.thread()
                        .submit(() -> udp.sessions().streams() + udp.sessions().heldBytes())
                        .get()
                > 0) {
            Thread.sleep(10);
        }
    }

    @Test
    void noLinkIsFollowedAtEitherEndAndNothingIsOverwritten() throws Exception {
        write("tree/linked/file", "new");
        write("tree/taken", "new");
        write("tree/free", "new");
        Files.createSymbolicLink(from.resolve("tree/link"), write("private", "private"));
        Files.createSymbolicLink(Files.createDirectory(to.resolve("tree")).resolve("linked"), outside);
        Files.writeString(to.resolve("tree/taken"), "old");
        listen(false, Optional.empty());

        assertThat(send(from.resolve("tree"))).isOne();

        assertThat(said.toString())
                .contains("skipped", "tree/linked/file", "already has a file of that name", "3 of 5");
        assertThat(outside).isEmptyDirectory();
        assertThat(to.resolve("tree").toFile().list()).containsOnly("linked", "taken", "free");
        assertThat(to.resolve("tree/taken")).hasContent("old");
    }

    @Test
    void overwritingReplacesAFileAndNeverWhatALinkPointsTo() throws Exception {
        Files.writeString(to.resolve("taken"), "old");
        Files.createSymbolicLink(to.resolve("link"), Files.writeString(outside.resolve("file"), "old"));
        listen(true, Optional.empty());

        assertThat(send(write("taken", "new"))).isZero();
        send(write("link", "new"), write("other", "new"));

        assertThat(to.resolve("taken")).hasContent("new");
        assertThat(to.resolve("other")).hasContent("new");
        assertThat(outside.resolve("file")).hasContent("old");
    }

    @ParameterizedTest
    @ValueSource(strings = {"../out", "a/../../out", "/out", "a//b", "a/./b", "", "a/\0"})
    void aPathThatIsNotPlainIsRefused(String path) throws Exception {
        listen(true, Optional.empty());
        try (Endpoint sender = Endpoint.open(TransportSettings.defaults());
                Duplex stream = sender.connect(address, "any")) {
            assertThatThrownBy(() ->
                            new FileSender(stream, bytes -> {}).sendPipe(path, new ByteArrayInputStream(new byte[1])))
                    .hasMessageContaining("does not accept that name");
        }
        assertThat(to).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTransferThatBrokeIsResumedUnlessItsFileHasChanged(boolean changed) throws Exception {
        Path file = write("big", "0123456789".repeat(2_000_000));
        listen(false, Optional.empty());
        CompletableFuture<Integer> first = CompletableFuture.supplyAsync(() -> send(file, "--rate=100M"));
        while (Stream.of(to.toFile().listFiles()).noneMatch(part -> part.length() > 2_000_000)) {
            Thread.sleep(5);
        }
        receiver.close();
        assertThat(first.get()).isOne();
        assertThat(to.resolve("big")).doesNotExist();
        if (changed) {
            FileTime time = Files.getLastModifiedTime(file);
            Files.setLastModifiedTime(write("big", "9876543210".repeat(2_000_000)), time);
        }

        listen(false, Optional.empty());
        assertThat(send(file)).as("%s", said).isZero();

        assertThat(contents(to).equals(contents(from))).isTrue();
        assertThat(said.toString().contains("already")).as("%s", said).isEqualTo(!changed);
    }

    @Test
    void standardInputGoesUnderAKeyAndAWrongKeyIsNamed() throws Exception {
        Path key = write("key", "k".repeat(32) + "\n");
        listen(false, Optional.of(SharedKey.read(key)));
        InputStream usual = System.in;
        System.setIn(new ByteArrayInputStream("piped".repeat(100_000).getBytes(StandardCharsets.UTF_8)));
        try {
            assertThat(send("-", "--name=pipe", "--key-file", key)).isZero();
        } finally {
            System.setIn(usual);
        }
        assertThat(send(key, "--key-file", write("wrong", "w".repeat(32)))).isOne();
        assertThat(send(key)).isOne();

        assertThat(said.toString().lines().filter(line -> line.matches(".*failed: .*key.*")))
                .hasSize(2);
        assertThat(contents(to)).isEqualTo(Map.of(Path.of("pipe"), "piped".repeat(100_000)));
    }

    private void listen(boolean overwrite, Optional<SharedKey> key) throws IOException {
        FolderInbox inbox = new FolderInbox(to, overwrite);
        TransferLog log = new TransferLog(inbox, new PrintWriter(Writer.nullWriter()));
        receiver = QuietEndpoint.open(TransportSettings.defaults(), key);
        address = receiver.listen(
                new InetSocketAddress("127.0.0.1", 0),
                log,
                new FileService(inbox, ReceiveLimits.defaults(), log),
                ReceiveLimits.defaults());
    }

    private int send(Object... arguments) {
        String[] args = Stream.concat(Stream.of("send", "127.0.0.1:" + address.getPort()), Stream.of(arguments))
                .map(Object::toString)
                .toArray(String[]::new);
        PrintWriter writer = new PrintWriter(said, true);
        return Main.commandLine().setOut(writer).setErr(writer).execute(args);
    }

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(from.resolve(name).getParent());
        return Files.writeString(from.resolve(name), text);
    }

    private static Map<Path, String> contents(Path folder) throws IOException {
        Map<Path, String> contents = new HashMap<>();
        try (Stream<Path> all = Files.walk(folder)) {
            for (Path path : all.skip(1).toList()) {
                contents.put(folder.relativize(path), Files.isDirectory(path) ? "a folder" : Files.readString(path));
            }
        }
        return contents;
    }
}
