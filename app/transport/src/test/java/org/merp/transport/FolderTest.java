package org.merp.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.TransferStatus;

/** What a receiver may and may not do to the file system. */
class FolderTest extends LoopbackEndpoints {
    @Test
    void namesThatAreNotPlainAreRefused() throws Exception {
        InetSocketAddress address = listen(LIMITS);
        Files.createSymbolicLink(folder.resolve("door"), elsewhere);
        String outside = elsewhere.resolve("x").toString();
        String climbing = "../" + elsewhere.getFileName() + "/x";
        for (String name : List.of("", ".", "..", outside, climbing, "door/x", "a\\b", "a\0", "a\n", ".merp-part-1")) {
            assertThatIOException()
                    .as(name)
                    .isThrownBy(sender.send(address, name, new PatternSource(10))::await)
                    .withMessage(TransferStatus.BAD_NAME.meaning());
        }
        assertThat(files()).containsExactly("door");
        assertThat(elsewhere).isEmptyDirectory();
    }

    @Test
    void aNameThatIsNotUtf8IsRefused() throws Exception {
        try (HandSender hand = new HandSender(listen(LIMITS))) {
            byte[] overlongSlash = {(byte) 0xc0, (byte) 0xaf};
            assertThat(hand.ask(hand.flow(1, 10).header(PacketType.SYN, 0), overlongSlash).status)
                    .isEqualTo(TransferStatus.BAD_NAME);
        }
    }

    @Test
    void awkwardNamesAreKeptAsTheyAre() throws Exception {
        InetSocketAddress address = listen(LIMITS);
        List<String> names = List.of("a b", "%2e%2e%2fx", "-rf", ".hidden", "a?b#c:d", "n".repeat(255));
        for (String name : names) {
            sender.send(address, name, new PatternSource(10)).await();
        }
        assertThat(files()).containsExactlyInAnyOrderElementsOf(names);
    }

    @Test
    void neitherAFileNorASymbolicLinkIsOverwritten() throws Exception {
        InetSocketAddress address = listen(LIMITS);
        Files.writeString(folder.resolve("file"), "mine");
        Files.createSymbolicLink(folder.resolve("dangling"), elsewhere.resolve("x"));
        for (String name : List.of("file", "dangling")) {
            assertThatIOException()
                    .isThrownBy(sender.send(address, name, new PatternSource(100_000))::await)
                    .withMessage(TransferStatus.EXISTS.meaning());
        }
        assertThat(folder.resolve("file")).hasContent("mine");
        assertThat(elsewhere).isEmptyDirectory();
        assertThat(files()).hasSize(2);
    }

    @Test
    void theSecondOfTwoSendersRacingForANameIsRefused() throws Exception {
        InetSocketAddress address = listen(LIMITS);
        try (HandSender hand = new HandSender(address)) {
            HandSender.Flow slow = begin(hand, "prize");
            PatternSource winner = new PatternSource(5000, 2);
            sender.send(address, "prize", winner).await();
            slow.data(1);
            assertThat(slow.fin()).isEqualTo(TransferStatus.EXISTS);
            assertThat(folder.resolve("prize")).matches(winner::isIn);
            assertThat(files()).containsExactly("prize");
        }
    }

    @Test
    void aLinkPlantedDuringTheTransferIsNotFollowed() throws Exception {
        try (HandSender hand = new HandSender(listen(LIMITS))) {
            HandSender.Flow flow = begin(hand, "file");
            Path link = Files.createSymbolicLink(folder.resolve("file"), elsewhere.resolve("x"));
            flow.data(1);
            assertThat(flow.fin()).isEqualTo(TransferStatus.EXISTS);
            assertThat(link).isSymbolicLink();
            assertThat(elsewhere).isEmptyDirectory();
        }
    }

    @Test
    void aSilentSendersPartIsRemovedAndItIsToldSo() throws Exception {
        try (HandSender hand = new HandSender(listen(LIMITS.withIdle(Duration.ofMillis(200))))) {
            HandSender.Flow flow = hand.flow(1, 2000);
            flow.start("file");
            waitUntil(() -> receiver.count(Counter.FAILED) == 1);
            assertThat(files()).isEmpty();
            assertThat(flow.data(1).status).isEqualTo(TransferStatus.FAILED);
        }
    }

    @Test
    void closingRemovesPartsAndTellsTheirSenders() throws Exception {
        try (HandSender hand = new HandSender(listen(LIMITS))) {
            begin(hand, "file");
            receiver.close();
            assertThat(files()).isEmpty();
            assertThat(hand.nextAnswer().status).isEqualTo(TransferStatus.FAILED);
        }
    }

    /** Sends the first of two segments, and sees that it is kept under another name. */
    private HandSender.Flow begin(HandSender hand, String name) throws IOException, InterruptedException {
        HandSender.Flow flow = hand.flow(1, 2 * HandSender.SEGMENT_BYTES);
        flow.start(name);
        waitUntil(() -> !files().isEmpty());
        assertThat(files()).doesNotContain(name);
        return flow;
    }
}
