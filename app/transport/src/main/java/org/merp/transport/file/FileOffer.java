package org.merp.transport.file;

import com.google.common.base.Utf8;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.io.DataInput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** How a stream that carries a file begins. docs/streams.md has the whole exchange. */
public final class FileOffer {
    /** In place of a size: bytes up to the end of the stream. */
    public static final long UNKNOWN_SIZE = -1;

    /** In place of a size: a folder, and no bytes. */
    public static final long FOLDER = -2;

    /** From this size on, a file is worth resuming. */
    public static final long RESUMABLE_BYTES = 16_000_000;

    static final int DIGEST_BYTES = 32;
    static final int BLOCK_BYTES = 256 << 10;

    private static final int VERSION = 1;
    private static final int MOST_PATH_BYTES = 4000;

    /** Reads a file's bytes. */
    interface Bytes {
        void read(long offsetBytes, ByteBuffer into) throws IOException;
    }

    /** With '/' between its elements. */
    public final String path;

    public final long sizeBytes;

    /** Tells this file from another of its path and size, as its time of modification does. */
    final long stamp;

    public FileOffer(String path, long sizeBytes, long stamp) {
        this.path = path;
        this.sizeBytes = sizeBytes;
        this.stamp = stamp;
    }

    public static FileOffer read(DataInput in) throws IOException {
        if (in.readByte() != VERSION) {
            throw new IOException("this port takes only files, from 'merp send'");
        }
        long sizeBytes = in.readLong();
        long stamp = in.readLong();
        byte[] path = new byte[checked(in.readUnsignedShort())];
        in.readFully(path);
        if (sizeBytes < FOLDER || !Utf8.isWellFormed(path)) {
            throw new IOException("the offer of a file is malformed");
        }
        return new FileOffer(new String(path, StandardCharsets.UTF_8), sizeBytes, stamp);
    }

    public byte[] bytes() throws IOException {
        byte[] text = path.getBytes(StandardCharsets.UTF_8);
        return ByteBuffer.allocate(1 + 2 * Long.BYTES + Short.BYTES + text.length)
                .put((byte) VERSION)
                .putLong(sizeBytes)
                .putLong(stamp)
                .putShort((short) checked(text.length))
                .put(text)
                .array();
    }

    /** The SHA-256 of a file's first bytes. */
    static byte[] digest(Bytes file, long count) throws IOException {
        Hasher hasher = Hashing.sha256().newHasher();
        ByteBuffer block = ByteBuffer.allocate((int) Math.min(BLOCK_BYTES, count));
        for (long offset = 0; offset < count; offset += block.limit()) {
            file.read(offset, block.clear().limit((int) Math.min(BLOCK_BYTES, count - offset)));
            hasher.putBytes(block.flip());
        }
        return hasher.hash().asBytes();
    }

    private static int checked(int pathBytes) throws IOException {
        if (pathBytes > MOST_PATH_BYTES) {
            throw new IOException("a path has at most " + MOST_PATH_BYTES + " bytes");
        }
        return pathBytes;
    }
}
