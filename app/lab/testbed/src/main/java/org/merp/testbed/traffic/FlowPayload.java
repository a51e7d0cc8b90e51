package org.merp.testbed.traffic;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.SplittableRandom;

/**
 * The bytes of one flow, which both ends can work out: a shared block of noise, repeated from a place of the
 * flow's own. The block's length is prime, so bytes from another offset or another transfer do not match.
 */
final class FlowPayload {
    private static final int PERIOD = 1_048_573;
    private static final int STRIDE = 7919;
    private static final ByteBuffer NOISE = noise();

    private final long origin;

    FlowPayload(int flowNumber) {
        origin = (long) flowNumber * STRIDE;
    }

    /** Writes a file of which every flow of up to a size is a stretch. */
    static void writeAll(Path file, long mostFlowBytes) throws IOException {
        try (FileChannel out = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            while (out.position() <= mostFlowBytes + PERIOD) {
                out.write(new FlowPayload(0).at(out.position(), PERIOD));
            }
        }
    }

    /** Where its stretch of that file begins. */
    long fileOffset() {
        return origin % PERIOD;
    }

    /** A view of the bytes from an offset: at least one if any are asked for, and maybe not all. */
    ByteBuffer at(long offsetBytes, long mostBytes) {
        int from = (int) ((origin + offsetBytes) % PERIOD);
        return NOISE.slice(from, (int) Math.min(mostBytes, PERIOD - from));
    }

    /** Fills what remains of the buffer. */
    void read(long offsetBytes, ByteBuffer into) {
        int start = into.position();
        while (into.hasRemaining()) {
            into.put(at(offsetBytes + into.position() - start, into.remaining()));
        }
    }

    /** Whether what remains of the buffer belongs at this offset. Its position does not move. */
    boolean matches(long offsetBytes, ByteBuffer bytes) {
        int done = 0;
        while (done < bytes.remaining()) {
            ByteBuffer expected = at(offsetBytes + done, bytes.remaining() - done);
            if (!expected.equals(bytes.slice(bytes.position() + done, expected.remaining()))) {
                return false;
            }
            done += expected.remaining();
        }
        return true;
    }

    private static ByteBuffer noise() {
        byte[] noise = new byte[PERIOD];
        new SplittableRandom(1).nextBytes(noise);
        return ByteBuffer.allocateDirect(PERIOD).put(noise).asReadOnlyBuffer();
    }
}
