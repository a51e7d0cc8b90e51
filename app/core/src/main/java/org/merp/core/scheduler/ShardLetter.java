package org.merp.core.scheduler;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.network.Link;
import org.merp.core.route.LinkSketch;

/**
 * What one shard has to tell another after a plan, and its form as bytes. Each item states how things are and not what
 * has changed, and is repeated while it holds, so a letter may be lost. Times travel as differences from the present.
 */
final class ShardLetter {
    /** Takes a letter's items. */
    interface Reader {
        /** A flow that crosses these links of the reader's. A word follows. */
        void visit(FlowReport report, long number, long pathRateBps, long roundTripNanos, long[] linkIds);

        void word(FlowKey key, int transferId, boolean fromHome, ShardTie.Word word);

        void leave(FlowKey key, int transferId);

        /** Where to put a link's sketch. */
        LinkSketch sketch(long linkId);
    }

    private static final byte VERSION = 1;
    private static final byte VISIT = 1;
    private static final byte WORD = 2;
    private static final byte LEAVE = 3;
    private static final byte SKETCH = 4;
    private static final int MOST_FIXED_BYTES = 80;

    // Beside the two bits of the room.
    private static final int GIVEN_UP = 4;
    private static final int DEMOTED = 8;
    private static final int FROM_HOME = 16;

    private ByteBuffer bytes = ByteBuffer.allocate(1024).put(VERSION);

    /** A letter of another version, from a node that is being upgraded, is skipped. */
    static void read(byte[] letter, Reader reader, long nowNanos) {
        ByteBuffer in = ByteBuffer.wrap(letter);
        for (boolean known = in.get() == VERSION; known && in.hasRemaining(); ) {
            byte kind = in.get();
            if (kind == SKETCH) {
                reader.sketch(in.getLong()).read(in, nowNanos);
                continue;
            }
            FlowKey key = new FlowKey(in.getInt(), in.getInt(), in.getInt(), in.getInt());
            int transferId = in.getInt();
            if (kind == VISIT) {
                readVisit(in, key, transferId, reader);
            } else if (kind == WORD) {
                readWord(in, key, transferId, reader, nowNanos);
            } else {
                reader.leave(key, transferId);
            }
        }
    }

    void visit(TrackedFlow flow, List<Link> links, long nowNanos) {
        begin(VISIT, flow, links.size() * Long.BYTES)
                .putLong(flow.report.sizeBytes())
                .putLong(flow.report.remainingBytes())
                .putLong(nowNanos - flow.arrivalNanos())
                .putLong(flow.report.deadlineNanos())
                .putLong(flow.number)
                .putLong(flow.pathRateBps())
                .putLong(flow.roundTripNanos())
                .put((byte) links.size());
        links.forEach(link -> bytes.putLong(link.id()));
    }

    void word(TrackedFlow flow, ShardTie.Word word) {
        begin(WORD, flow, 0)
                .put((byte) (word.room
                        | (word.givenUp ? GIVEN_UP : 0)
                        | (word.demoted ? DEMOTED : 0)
                        | (flow.guest ? 0 : FROM_HOME)))
                .putInt(word.rivals)
                .putFloat(word.esrBps)
                .putFloat(word.targetBps)
                .putLong(word.turnNanos - word.atNanos);
    }

    void leave(TrackedFlow flow) {
        begin(LEAVE, flow, 0);
    }

    void sketch(LinkTable table, long nowNanos) {
        table.sketch.write(room(LinkSketch.MOST_BYTES).put(SKETCH).putLong(table.link.id()), nowNanos);
    }

    /** Adds all the items of another. */
    void append(ShardLetter other) {
        room(other.bytes.position()).put(other.bytes.array(), 1, other.bytes.position() - 1);
    }

    boolean isEmpty() {
        return bytes.position() == 1;
    }

    /** Returns the letter, and starts the next. */
    byte[] take() {
        byte[] letter = Arrays.copyOf(bytes.array(), bytes.position());
        bytes.position(1);
        return letter;
    }

    private static void readVisit(ByteBuffer in, FlowKey key, int transferId, Reader reader) {
        FlowReport report = new FlowReport(key, transferId, "", "", in.getLong(), in.getLong(), in.getLong())
                .withDeadlineNanos(in.getLong());
        long number = in.getLong();
        long pathRateBps = in.getLong();
        long roundTripNanos = in.getLong();
        long[] linkIds = new long[Byte.toUnsignedInt(in.get())];
        Arrays.setAll(linkIds, any -> in.getLong());
        reader.visit(report, number, pathRateBps, roundTripNanos, linkIds);
    }

    private static void readWord(ByteBuffer in, FlowKey key, int transferId, Reader reader, long nowNanos) {
        int flags = in.get();
        ShardTie.Word word = new ShardTie.Word();
        word.room = flags & ShardTie.BOTH;
        word.givenUp = (flags & GIVEN_UP) != 0;
        word.demoted = (flags & DEMOTED) != 0;
        word.rivals = in.getInt();
        word.esrBps = in.getFloat();
        word.targetBps = in.getFloat();
        word.turnNanos = nowNanos + in.getLong();
        word.atNanos = nowNanos;
        reader.word(key, transferId, (flags & FROM_HOME) != 0, word);
    }

    private ByteBuffer begin(byte kind, TrackedFlow flow, int moreBytes) {
        return room(moreBytes)
                .put(kind)
                .putInt(flow.key.sourceIp())
                .putInt(flow.key.destinationIp())
                .putInt(flow.key.sourcePort())
                .putInt(flow.key.destinationPort())
                .putInt(flow.transferId);
    }

    private ByteBuffer room(int moreBytes) {
        if (bytes.remaining() < MOST_FIXED_BYTES + moreBytes) {
            bytes = ByteBuffer.allocate(2 * bytes.capacity() + moreBytes).put(bytes.flip());
        }
        return bytes;
    }
}
