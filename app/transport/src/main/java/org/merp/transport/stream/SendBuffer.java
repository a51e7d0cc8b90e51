package org.merp.transport.stream;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The bytes of a stream that may have to be sent again, by their offsets. It holds no memory while it is empty. */
final class SendBuffer {
    private static final int BLOCK_BYTES = 32 << 10;

    private final MemoryBudget budget;
    private final List<byte[]> blocks = new ArrayList<>(1);
    private long baseOffset;
    private long keptOffset;
    private long endOffset;

    SendBuffer(MemoryBudget budget) {
        this.budget = budget;
    }

    long endOffset() {
        return endOffset;
    }

    boolean hasRoom() {
        return endOffset - keptOffset < budget.streamBytes();
    }

    void append(ByteBuffer bytes) {
        budget.add(bytes.remaining());
        while (bytes.hasRemaining()) {
            int index = (int) ((endOffset - baseOffset) / BLOCK_BYTES);
            int at = (int) ((endOffset - baseOffset) % BLOCK_BYTES);
            int length = Math.min(bytes.remaining(), BLOCK_BYTES - at);
            if (index == blocks.size()) {
                blocks.add(new byte[index == 0 ? length : BLOCK_BYTES]);
            } else if (blocks.get(index).length < at + length) {
                blocks.set(index, Arrays.copyOf(blocks.get(index), Math.min(BLOCK_BYTES, 2 * (at + length))));
            }
            bytes.get(blocks.get(index), at, length);
            endOffset += length;
        }
    }

    /** Fills what remains of a buffer. */
    void read(long offset, ByteBuffer into) throws IOException {
        if (offset < keptOffset) {
            throw new IOException("the path's MTU fell in the middle of a stream");
        }
        for (long from = offset - baseOffset; into.hasRemaining(); ) {
            int at = (int) (from % BLOCK_BYTES);
            int length = Math.min(into.remaining(), BLOCK_BYTES - at);
            into.put(blocks.get((int) (from / BLOCK_BYTES)), at, length);
            from += length;
        }
    }

    void discardBefore(long offset) {
        if (offset <= keptOffset) {
            return;
        }
        budget.add(keptOffset - offset);
        keptOffset = offset;
        int spent = offset == endOffset ? blocks.size() : (int) ((offset - baseOffset) / BLOCK_BYTES);
        blocks.subList(0, spent).clear();
        baseOffset = offset == endOffset ? offset : baseOffset + (long) spent * BLOCK_BYTES;
    }
}
