package org.merp.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.TransferStatus;

/** What bad, repeated and excess packets can make a receiver do and hold. */
class StrangersTest extends LoopbackEndpoints {
    /** More than a table of remembered flows holds. */
    private static final int FLOOD = 17_000;

    @Test
    void malformedAndStrayDatagramsAreCountedAndDropped() throws Exception {
        try (HandSender hand = new HandSender(listen(LIMITS))) {
            HandSender.Flow flow = hand.flow(1, 2000);
            flow.start("file");
            byte[] junk = new byte[HandSender.SEGMENT_BYTES];
            byte[] whole = HandSender.datagram(flow.header(PacketType.DATA, 1), junk);
            byte[] damaged = whole.clone();
            damaged[100] ^= 1;
            byte[] pastTheEnd = HandSender.datagram(flow.header(PacketType.DATA, 2), junk);
            for (byte[] bad : List.of(new byte[1], new byte[65_000], Arrays.copyOf(whole, 500), damaged, pastTheEnd)) {
                hand.send(bad);
            }
            hand.send(HandSender.datagram(hand.flow(2, 2000).header(PacketType.DATA, 1), junk));
            hand.send(HandSender.datagram(hand.flow(1, 3000).header(PacketType.DATA, 1), junk));
            hand.send(HandSender.datagram(flow.header(PacketType.FINACK, 0), new byte[0]));
            flow.data(1);

            assertThat(flow.fin()).isEqualTo(TransferStatus.OK);
            assertThat(folder.resolve("file")).matches(new PatternSource(2000)::isIn);
            assertThat(receiver.count(Counter.MALFORMED)).isEqualTo(5);
            assertThat(receiver.count(Counter.STRAY)).isEqualTo(3);
        }
    }

    @Test
    void anEmptyDatagramIsMalformed() throws Exception {
        try (HandSender hand = new HandSender(listen(LIMITS))) {
            hand.send(new byte[0]);
            assertThat(hand.flow(1, 10).syn("file").type).isEqualTo(PacketType.SYNACK);
            assertThat(receiver.count(Counter.MALFORMED)).isEqualTo(1);
        }
    }

    @Test
    void aFloodOfSynsHoldsNoFileAndDisturbsNoRunningOrStoredTransfer() throws Exception {
        InetSocketAddress address = listen(LIMITS.withTransfers(2).withSizeBytes(1_000_000));
        try (HandSender hand = new HandSender(address)) {
            HandSender.Flow stored = hand.flow(-1, 10);
            stored.start("stored");
            assertThat(stored.fin()).isEqualTo(TransferStatus.OK);
            HandSender.Flow running = hand.flow(-2, 2000);
            running.start("running");

            for (int id = 0; id < FLOOD; id++) {
                hand.send(HandSender.datagram(hand.flow(id, 1_000_000).header(PacketType.SYN, 0), new byte[] {'a'}));
                hand.send(HandSender.datagram(hand.flow(id, 2_000_000).header(PacketType.SYN, 0), new byte[] {'b'}));
                if (id % 40 == 0 || id == FLOOD - 1) {
                    assertThat(running.det().status).isEqualTo(TransferStatus.OK);
                }
            }

            hand.send(HandSender.datagram(hand.flow(0, 1_000_000).header(PacketType.DET, 0), new byte[0]));
            assertThat(stored.fin()).isEqualTo(TransferStatus.OK);
            assertThat(receiver.count(Counter.STRAY))
                    .as("the oldest SYN is forgotten")
                    .isEqualTo(1);
            sender.send(address, "newcomer", new PatternSource(10)).await();
            running.data(1);
            assertThat(running.fin()).isEqualTo(TransferStatus.OK);
            assertThat(files()).containsExactlyInAnyOrder("stored", "running", "newcomer");
        }
    }

    @Test
    void aWholeFlowRepeatedAfterItsEndIsConfirmedAndNotStoredAgain() throws Exception {
        try (HandSender hand = new HandSender(listen(LIMITS))) {
            HandSender.Flow flow = hand.flow(1, 10);
            flow.start("file");
            assertThat(flow.fin()).isEqualTo(TransferStatus.OK);
            assertThat(folder.resolve("file").toFile().delete()).isTrue();

            assertThat(flow.syn("file").status).isEqualTo(TransferStatus.OK);
            assertThat(flow.data(0).cumulative).isEqualTo(1);
            assertThat(flow.fin()).isEqualTo(TransferStatus.OK);
            assertThat(files()).isEmpty();
        }
    }

    @Test
    void aTransferPastTheSizeLimitIsRefused() throws Exception {
        InetSocketAddress address = listen(LIMITS.withSizeBytes(1000));
        sender.send(address, "fits", new PatternSource(1000)).await();
        assertThatIOException()
                .isThrownBy(sender.send(address, "large", new PatternSource(1001))::await)
                .withMessage(TransferStatus.TOO_LARGE.meaning());
        assertThat(files()).containsExactly("fits");
    }

    @Test
    void transfersAndReservedBytesAreBoundedAndFreedAtTheEnd() throws Exception {
        try (HandSender hand = new HandSender(listen(LIMITS.withTransfers(2).withReservedBytes(10_000)))) {
            HandSender.Flow first = hand.flow(1, 2000);
            assertThat(first.start("a")).isEqualTo(TransferStatus.OK);
            assertThat(hand.flow(2, 8001).start("b")).isEqualTo(TransferStatus.BUSY);
            assertThat(hand.flow(3, 2000).start("c")).isEqualTo(TransferStatus.OK);
            assertThat(hand.flow(4, 2000).start("d")).isEqualTo(TransferStatus.BUSY);
            first.data(1);
            assertThat(first.fin()).isEqualTo(TransferStatus.OK);
            assertThat(hand.flow(5, 8000).start("e")).isEqualTo(TransferStatus.OK);
            assertThat(receiver.count(Counter.REFUSED)).isEqualTo(2);
        }
    }

    @Test
    void aSenderThatOnlyProbesLosesItsPlaceWhenOthersWantIt() throws Exception {
        try (HandSender hand = new HandSender(listen(LIMITS.withTransfers(1).withIdle(Duration.ofMillis(500))))) {
            HandSender.Flow squatter = hand.flow(0, 2000);
            squatter.start("squatter");
            int id = 1;
            while (hand.flow(id, 10).start("newcomer") == TransferStatus.BUSY) {
                squatter.det();
                id++;
            }
            assertThat(squatter.det().status).isEqualTo(TransferStatus.FAILED);
            assertThat(hand.flow(id, 10).fin()).isEqualTo(TransferStatus.OK);
            assertThat(files()).containsExactly("newcomer");
        }
    }
}
