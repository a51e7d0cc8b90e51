package org.merp.testbed.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

class FlowDeliveryTest {
    private static final int SIZE_BYTES = 3_000_000;
    private static final int HALF = SIZE_BYTES / 2;

    private final FlowDelivery delivery = new FlowDelivery(5, new FlowAssignment("h1", "h2", SIZE_BYTES, 200, 0), 1000);

    @Test
    void completionCountsFromTheScheduledStartWhateverTheOrderOfBytes() {
        delivery.arrived(HALF, bytes(5, HALF, HALF));
        delivery.arrived(0, bytes(5, 0, HALF));
        delivery.receiverClosed(1500);

        assertThat(delivery.completionNanos()).hasValue(300);
        assertThat(delivery.hasEnded()).isFalse();
        delivery.senderClosed();
        assertThat(delivery.hasEnded()).isTrue();
    }

    @Test
    void aFlowThatIsGivenUpHasNotFailedThoughItsReceiverHearsOfItFirst() {
        delivery.receiverAborted("the sender gave up");
        assertThat(delivery.hasEnded()).isFalse();
        delivery.senderGaveUp();

        assertThat(delivery.hasEnded()).isTrue();
        assertThat(delivery.isGivenUp()).isTrue();
        assertThat(delivery.failure()).isEmpty();
    }

    @Test
    void givingUpHidesNoCorruption() {
        delivery.arrived(0, bytes(6, 0, 100));
        delivery.senderGaveUp();

        assertThat(delivery.isGivenUp()).isFalse();
        assertThat(delivery.failure()).isPresent();
    }

    @Test
    void oneFlippedBitFailsTheFlow() {
        ByteBuffer all = bytes(5, 0, SIZE_BYTES);
        delivery.arrived(0, all.put(SIZE_BYTES - 1, (byte) (all.get(SIZE_BYTES - 1) ^ 1)));
        delivery.receiverClosed(1500);

        assertThat(delivery.failure()).hasValue("bytes 0 to 3000000 are corrupt");
        assertThat(delivery.completionNanos()).isEmpty();
    }

    @Test
    void anotherFlowsBytesAreCorrupt() {
        delivery.arrived(0, bytes(6, 0, 100));
        assertThat(delivery.failure()).isPresent();
    }

    @Test
    void bytesAtTheWrongOffsetAreCorrupt() {
        delivery.arrived(1412, bytes(5, 0, 1412));
        assertThat(delivery.failure()).isPresent();
    }

    @Test
    void aDuplicateDoesNotMakeUpForAHole() {
        delivery.arrived(0, bytes(5, 0, HALF));
        delivery.arrived(0, bytes(5, 0, HALF));
        delivery.receiverClosed(1500);

        assertThat(delivery.failure()).hasValue("it ended without byte 1500000");
    }

    @Test
    void extraBytesFailTheFlow() {
        delivery.arrived(0, bytes(5, 0, SIZE_BYTES + 1));
        assertThat(delivery.failure()).hasValue("more bytes arrived than were sent");
    }

    private static ByteBuffer bytes(int flow, long offsetBytes, int count) {
        ByteBuffer bytes = ByteBuffer.allocate(count);
        new FlowPayload(flow).read(offsetBytes, bytes);
        return bytes.flip();
    }
}
