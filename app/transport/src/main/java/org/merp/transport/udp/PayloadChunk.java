package org.merp.transport.udp;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.PooledByteBufAllocator;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.merp.transport.Sink;

/** Payloads gathered for one trip to a sink. Those that follow one another in the flow make one write. */
final class PayloadChunk {
    static final int MAX_BYTES = 128 * 1024;

    private static final int MAX_RUNS = 64;

    private final ByteBuf bytes;
    private final long[] runOffsets = new long[MAX_RUNS];
    private final int[] runBytes = new int[MAX_RUNS];
    private int runs;

    PayloadChunk(long flowBytes) {
        bytes = PooledByteBufAllocator.DEFAULT.directBuffer((int) Math.min(MAX_BYTES, flowBytes));
    }

    int capacityBytes() {
        return bytes.capacity();
    }

    boolean hasRoomFor(ByteBuffer payload) {
        return runs < MAX_RUNS && payload.remaining() <= bytes.writableBytes();
    }

    void add(long offsetBytes, ByteBuffer payload) {
        if (runs == 0 || runOffsets[runs - 1] + runBytes[runs - 1] != offsetBytes) {
            runOffsets[runs++] = offsetBytes;
        }
        runBytes[runs - 1] += payload.remaining();
        bytes.writeBytes(payload);
    }

    void writeTo(Sink sink) throws IOException {
        int start = 0;
        for (int i = 0; i < runs; i++) {
            sink.write(runOffsets[i], bytes.nioBuffer(start, runBytes[i]));
            start += runBytes[i];
        }
    }

    void release() {
        bytes.release();
    }
}
