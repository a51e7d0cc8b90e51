package org.merp.transport.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import org.merp.transport.Source;

/**
 * A file, read ahead in blocks. The receiver commits as soon as it has every byte, so the file is checked for changes
 * after each read from it, before those bytes can leave.
 */
public final class FileSource implements Source {
    private static final int BLOCK_BYTES = 256 * 1024;

    private final Path file;
    private final FileChannel channel;
    private final BasicFileAttributes original;
    private final ByteBuffer block;
    private long blockOffsetBytes;

    private FileSource(Path file, BasicFileAttributes original) throws IOException {
        this.file = file;
        this.original = original;
        channel = FileChannel.open(file);
        block = ByteBuffer.allocate((int) Math.min(BLOCK_BYTES, original.size()))
                .limit(0);
    }

    public static Source open(Path file) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
        if (!attributes.isRegularFile()) {
            throw new IOException(file + (attributes.isDirectory() ? " is a folder" : " is not a regular file"));
        }
        return new FileSource(file, attributes);
    }

    @Override
    public long sizeBytes() {
        return original.size();
    }

    @Override
    public void read(long offsetBytes, ByteBuffer into) throws IOException {
        if (offsetBytes < blockOffsetBytes || into.remaining() >= block.capacity()) {
            readFromFile(offsetBytes, into);
            return;
        }
        if (offsetBytes + into.remaining() > blockOffsetBytes + block.limit()) {
            blockOffsetBytes = offsetBytes;
            block.clear().limit((int) Math.min(block.capacity(), sizeBytes() - offsetBytes));
            readFromFile(offsetBytes, block);
        }
        into.put(block.array(), (int) (offsetBytes - blockOffsetBytes), into.remaining());
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private void readFromFile(long offsetBytes, ByteBuffer into) throws IOException {
        long position = offsetBytes;
        while (into.hasRemaining()) {
            int read = channel.read(into, position);
            if (read < 0) {
                throw changed();
            }
            position += read;
        }
        // Files that the kernel makes up, as in /proc, go on past their stated size.
        if (!isUnchanged() || (position == sizeBytes() && channel.read(ByteBuffer.allocate(1), position) > 0)) {
            throw changed();
        }
    }

    private boolean isUnchanged() throws IOException {
        try {
            BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
            return now.size() == original.size()
                    && now.lastModifiedTime().equals(original.lastModifiedTime())
                    && Objects.equals(now.fileKey(), original.fileKey());
        } catch (NoSuchFileException gone) {
            return false;
        }
    }

    private IOException changed() {
        return new IOException(file + " changed while it was being sent");
    }
}
