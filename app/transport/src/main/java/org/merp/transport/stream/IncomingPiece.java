package org.merp.transport.stream;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import javax.crypto.spec.SecretKeySpec;
import org.merp.transport.wire.TransferStatus;

/** One incoming flow of a session. It gathers its segments into records, and gives those out in order. */
final class IncomingPiece implements FlowStore {
    interface Owner {
        int roomBytes(IncomingPiece piece);

        /** It has another whole record. */
        default void grew() {}

        /** All of it has arrived. The owner must {@link IncomingPiece#confirm} it. */
        void completed(IncomingPiece piece);

        default void aborted(IncomingPiece piece, String reason, boolean withdrawn) {}
    }

    final Envelope envelope;

    private final Seal seal;
    private final SecretKeySpec key;
    private final long wireBytes;
    private final int recordBytes;
    private final MemoryBudget budget;
    private final Owner owner;
    private final Map<Long, byte[]> records = new HashMap<>();
    private FlowStore.Listener flow;
    private long wholeBytes;
    private long readBytes;
    private boolean complete;
    private boolean finished;
    private boolean dropped;

    IncomingPiece(Envelope envelope, Seal seal, long wireBytes, MemoryBudget budget, Owner owner) {
        this.envelope = envelope;
        this.seal = seal;
        this.wireBytes = wireBytes;
        this.budget = budget;
        this.owner = owner;
        key = seal.pieceKey(envelope, wireBytes);
        recordBytes = Seal.RECORD_BYTES + seal.tagBytes();
    }

    @Override
    public void open(FlowStore.Listener listener) {
        flow = listener;
    }

    @Override
    public int roomBytes() {
        return dropped ? 0 : owner.roomBytes(this);
    }

    @Override
    public void write(long offsetBytes, ByteBuffer payload, long nowWholeBytes) {
        for (long offset = offsetBytes; payload.hasRemaining() && !dropped; ) {
            byte[] record = records.computeIfAbsent(offset / recordBytes, this::allocate);
            int at = (int) (offset % recordBytes);
            int length = Math.min(payload.remaining(), record.length - at);
            payload.get(record, at, length);
            offset += length;
        }
        boolean grew = nowWholeBytes / recordBytes > wholeBytes / recordBytes;
        wholeBytes = nowWholeBytes;
        if (grew && !dropped) {
            owner.grew();
        }
    }

    @Override
    public void commit(long lastByteNanos) {
        complete = true;
        if (!dropped) {
            owner.completed(this);
        }
    }

    @Override
    public void abort(String reason, boolean withdrawn) {
        if (!dropped) {
            drop();
            owner.aborted(this, reason, withdrawn);
        }
    }

    boolean isComplete() {
        return complete;
    }

    boolean isUntouched() {
        return readBytes == 0;
    }

    boolean isSpent() {
        return complete && readBytes == wireBytes;
    }

    /** Of all its bytes, whether or not they have come. */
    long unreadBytes() {
        return wireBytes - readBytes;
    }

    /** Those that have come without a gap, and have not been read. */
    long waitingBytes() {
        return wholeBytes - readBytes;
    }

    /** The next record's plain bytes; null if it has not all come, or there is none. */
    ByteBuffer read() throws IOException {
        if (readBytes == wireBytes || wholeBytes < Math.min(wireBytes, readBytes + recordBytes)) {
            return null;
        }
        long number = readBytes / recordBytes;
        byte[] record = records.remove(number);
        budget.add(-record.length);
        readBytes += record.length;
        return seal.open(key, number, record);
    }

    void roomMade() {
        if (!finished) {
            flow.roomMade();
        }
    }

    /** @param answers false if the sender will hear of it in another way */
    void confirm(boolean answers) {
        finish(TransferStatus.OK, answers);
    }

    /** Frees its memory, and refuses what has yet to come. */
    void drop() {
        dropped = true;
        records.values().forEach(record -> budget.add(-record.length));
        records.clear();
        finish(complete ? TransferStatus.OK : TransferStatus.FAILED, true);
    }

    private void finish(TransferStatus status, boolean answers) {
        if (!finished) {
            finished = true;
            flow.finished(status, answers);
        }
    }

    private byte[] allocate(long number) {
        byte[] record = new byte[(int) Math.min(recordBytes, wireBytes - number * recordBytes)];
        budget.add(record.length);
        return record;
    }
}
