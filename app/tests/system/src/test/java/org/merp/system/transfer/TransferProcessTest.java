package org.merp.system.transfer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.merp.transport.Endpoint;
import org.merp.transport.Inbox;
import org.merp.transport.Source;
import org.merp.transport.Transfer;
import org.merp.transport.protocol.TransportSettings;

/** What only a real process shows: its memory, signals, locale, disk and network. */
@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TransferProcessTest {
    private static final List<String> PLAIN = List.of();

    @TempDir
    Path folder;

    @TempDir
    Path elsewhere;

    @Test
    void aFileSeveralTimesTheMemoryOfBothEndsArrivesIntact() throws Exception {
        Path file = file(4 * MerpProcess.MEMORY_BYTES);
        try (MerpProcess receiver = receiver(PLAIN);
                MerpProcess sender = new MerpProcess(PLAIN, "send", "127.0.0.1:" + receiver.port(), file)) {
            assertThat(sender.rest()).contains("sent file to 127.0.0.1:");
            assertThat(sender.exitCode()).isZero();
            assertThat(receiver.nextLine()).startsWith("stored file from 127.0.0.1:");
        }
        assertThat(Files.mismatch(file, folder.resolve("file"))).isEqualTo(-1);
    }

    @Test
    void aStoppedReceiverKeepsWholeFilesWhateverTheLocaleAndRemovesParts() throws Exception {
        try (MerpProcess receiver = receiver(PLAIN);
                Endpoint slow = Endpoint.open(TransportSettings.defaults().withLineRateBps(1_000_000))) {
            InetSocketAddress address = new InetSocketAddress("127.0.0.1", receiver.port());
            slow.send(address, "é", Source.file(file(1))).await();
            Transfer unfinished = slow.send(address, "long", Source.file(file(50_000_000)));
            while (folder.toFile().list().length < 2) {
                Thread.yield();
            }
            receiver.terminate();

            assertThat(receiver.rest())
                    .containsPattern("failed long from \\S+ the receiver was stopped")
                    .endsWith("stored=1 refused=0 failed=1");
            assertThatIOException().isThrownBy(unfinished::await);
        }
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files.map(file -> file.toUri().toString())).containsExactly(folder.toUri() + "%C3%A9");
        }
    }

    @Test
    void aNewReceiverDeletesThePartsOfAKilledOneAndSparesThoseOfALivingOne() throws Exception {
        try (Endpoint slow = Endpoint.open(TransportSettings.defaults().withLineRateBps(10_000_000))) {
            try (MerpProcess first = receiver(PLAIN)) {
                slow.send(new InetSocketAddress("127.0.0.1", first.port()), "long", Source.file(file(500_000_000)));
                while (Stream.of(folder.toFile().listFiles()).noneMatch(part -> part.length() > 0)) {
                    Thread.sleep(10);
                }
                Inbox.folder(folder);
                assertThat(folder).isNotEmptyDirectory();
            }
            assertThat(folder).as("after SIGKILL").isNotEmptyDirectory();
            Inbox.folder(folder);
            assertThat(folder).isEmptyDirectory();
        }
    }

    @Test
    void aDiskThatFillsUpFailsOneTransferAndFreesItsSpace() throws Exception {
        List<String> smallDisk = isolated("--mount", "mount -t tmpfs -o size=2m none " + folder);
        try (MerpProcess receiver = receiver(smallDisk);
                Endpoint sender = Endpoint.open(TransportSettings.defaults().withLineRateBps(10_000_000))) {
            InetSocketAddress address = new InetSocketAddress("127.0.0.1", receiver.port());
            Path disk = Path.of("/proc/" + receiver.pid() + "/root" + folder);
            assertThatIOException().isThrownBy(sender.send(address, "huge", Source.file(file(3_000_000)))::await);
            assertThat(receiver.nextLine()).matches("refused huge from \\S+ the disk has only \\d+ bytes free");

            Transfer squeezed = sender.send(address, "squeezed", Source.file(file(2_000_000)));
            while (disk.toFile().list().length == 0) {
                Thread.yield();
            }
            Files.write(disk.resolve("filler"), new byte[300_000]);
            assertThatIOException().isThrownBy(squeezed::await);
            assertThat(receiver.nextLine()).matches("failed squeezed from \\S+ No space left on device");

            sender.send(address, "small", Source.file(file(100_000))).await();
            assertThat(disk.toFile().list()).containsExactlyInAnyOrder("filler", "small");
        }
    }

    @Test
    void aReceiverOnAllAddressesAnswersFromTheOneThatWasAskedEvenOverASmallMtu() throws Exception {
        Path file = file(1_000_000);
        List<String> ownNetwork = isolated("--net", "ip link set lo up mtu 1400");
        try (MerpProcess receiver =
                new MerpProcess(ownNetwork, "receive", "--port", 0, "--dir", folder, "--bind", "0.0.0.0")) {
            String address = "127.0.0.9:" + receiver.port();
            List<String> sameNetwork = List.of("nsenter", "--net", "--target", "" + receiver.pid());
            try (MerpProcess sender = new MerpProcess(sameNetwork, "send", address, file)) {
                assertThat(sender.rest()).contains("sent file to " + address);
            }
        }
        assertThat(Files.mismatch(file, folder.resolve("file"))).isEqualTo(-1);
    }

    @Test
    void aHostWithNoRouteFailsAtOnceAndSaysSo() throws Exception {
        try (MerpProcess sender = new MerpProcess(isolated("--net", "true"), "send", "127.0.0.1:7000", file(1))) {
            assertThat(sender.rest()).endsWith("failed: no route to that host");
            assertThat(sender.exitCode()).isEqualTo(1);
        }
    }

    private MerpProcess receiver(List<String> wrapper) throws IOException {
        return new MerpProcess(wrapper, "receive", "--port", 0, "--dir", folder);
    }

    /** A wrapper that runs a command in a new namespace, after some preparation. */
    private static List<String> isolated(String namespace, String preparation) throws Exception {
        Process trial = new ProcessBuilder("sh", "-c", "unshare " + namespace + " " + preparation).start();
        assumeTrue(trial.waitFor() == 0, "needs root, for unshare " + namespace);
        return List.of("unshare", namespace, "sh", "-c", preparation + " && exec \"$@\"", "sh");
    }

    /** A sparse file, with its own offset written every 50 KB. */
    private Path file(long sizeBytes) throws IOException {
        Path file = elsewhere.resolve("file");
        try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
            for (long offset = 0; offset < sizeBytes; offset += 50_000) {
                out.seek(offset);
                out.writeLong(~offset);
            }
            out.setLength(sizeBytes);
        }
        return file;
    }
}
