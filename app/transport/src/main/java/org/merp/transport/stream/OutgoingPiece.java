package org.merp.transport.stream;

import com.google.common.primitives.Bytes;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import javax.crypto.spec.SecretKeySpec;
import org.merp.transport.Source;
import org.merp.transport.protocol.Burst;

/** A stretch of a stream as one flow's source. Its end may have yet to be written. */
public final class OutgoingPiece implements Source {
    /** Hears from the flow, never from within a call to the carrier. */
    interface Owner {
        default void progressed() {}

        /** The failure is null if the flow was confirmed. */
        void ended(OutgoingPiece piece, IOException failure);
    }

    /** Null unless it is part of a burst. */
    public Burst.Place place;

    public Duration deadline = Duration.ZERO;

    /** The local address to send from; null for any. */
    public InetAddress from;

    final Envelope envelope;
    final long startOffset;
    final long endOffset;
    FlowCarrier.Sending flow;
    boolean sentAll;
    boolean confirmed;

    private final Seal seal;
    private final SecretKeySpec key;
    private final SendBuffer buffer;
    private final long wireBytes;
    private byte[] name;
    private final Owner owner;
    private long deliveredBytes;
    private byte[] record;
    private long recordNumber = -1;

    /** @param label what controllers call the flow; it is left out under a key */
    OutgoingPiece(
            Envelope envelope, Seal seal, byte[] label, SendBuffer buffer, long startOffset, long bytes, Owner owner) {
        this.envelope = envelope;
        this.seal = seal;
        this.buffer = buffer;
        this.startOffset = startOffset;
        this.owner = owner;
        endOffset = startOffset + bytes;
        wireBytes = seal.wireBytes(bytes);
        key = seal.pieceKey(envelope, wireBytes);
        name = Bytes.concat(key == null ? label : new byte[0], envelope.bytes(), seal.tag(envelope, wireBytes));
    }

    /** One that is no part of a stream's data. */
    static OutgoingPiece of(Envelope envelope, Seal seal, byte[] payload, Owner owner) {
        SendBuffer own = new SendBuffer(new MemoryBudget());
        own.append(ByteBuffer.wrap(payload));
        return new OutgoingPiece(envelope, seal, new byte[0], own, 0, payload.length, owner);
    }

    /** Vouches for the envelope of a piece that has no key of its own. */
    void addTag(Seal other) {
        name = Bytes.concat(name, other.tag(envelope, wireBytes));
    }

    public byte[] name() {
        return name;
    }

    @Override
    public long sizeBytes() {
        return wireBytes;
    }

    /** How many of the flow's first bytes can be read. */
    public long readyBytes() {
        long written = buffer.endOffset() - startOffset;
        if (buffer.endOffset() >= endOffset) {
            return wireBytes;
        }
        return key == null ? written : seal.wireBytes(written - written % Seal.RECORD_BYTES);
    }

    @Override
    public void read(long offsetBytes, ByteBuffer into) throws IOException {
        if (key == null) {
            if (into.hasRemaining()) {
                buffer.read(startOffset + offsetBytes, into);
            }
            return;
        }
        int sealedBytes = Seal.RECORD_BYTES + seal.tagBytes();
        for (long offset = offsetBytes; into.hasRemaining(); ) {
            prepare(offset / sealedBytes);
            int at = (int) (offset % sealedBytes);
            int length = Math.min(into.remaining(), record.length - at);
            into.put(record, at, length);
            offset += length;
        }
    }

    /** Each of the flow's segments has left once. */
    public void sentAll() {
        sentAll = true;
        owner.progressed();
    }

    /** So many of the flow's first bytes will not be read again. */
    public void delivered(long bytes) {
        if (bytes > deliveredBytes) {
            deliveredBytes = bytes;
            owner.progressed();
        }
    }

    /** The failure is null if the flow was confirmed. */
    public void ended(IOException failure) {
        owner.ended(this, failure);
    }

    /** The first byte of the stream that it may still read. */
    long neededOffset() {
        return startOffset + deliveredBytes / (Seal.RECORD_BYTES + seal.tagBytes()) * Seal.RECORD_BYTES;
    }

    private void prepare(long number) throws IOException {
        if (number != recordNumber) {
            long offset = startOffset + number * Seal.RECORD_BYTES;
            int plainBytes = (int) Math.min(Seal.RECORD_BYTES, endOffset - offset);
            if (record == null || record.length != plainBytes + seal.tagBytes()) {
                record = new byte[plainBytes + seal.tagBytes()];
            }
            buffer.read(offset, ByteBuffer.wrap(record, 0, plainBytes));
            seal.seal(key, number, record);
            recordNumber = number;
        }
    }
}
