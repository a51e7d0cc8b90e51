package org.merp.transport.file;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import org.merp.transport.Sink;

/** A file that grows under a hidden name, and gets its final one only when it is whole and on disk. */
final class PartFile implements Sink {
    static final String PREFIX = ".merp-part-";

    private final Path target;
    private final Path part;
    private final FileChannel channel;

    private final boolean overwrites;

    /** Takes up a part that exists already. */
    PartFile(Path part, Path target, boolean overwrites) throws IOException {
        this.part = part;
        this.target = target;
        this.overwrites = overwrites;
        channel = FileChannel.open(
                part,
                StandardOpenOption.CREATE,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                LinkOption.NOFOLLOW_LINKS);
        if (!StalePartFiles.claim(channel)) {
            channel.close();
            throw new IOException("another receiver is storing it");
        }
    }

    static void sync(Path folder) throws IOException {
        try (FileChannel entries = FileChannel.open(folder)) {
            entries.force(true);
        }
    }

    FileChannel channel() {
        return channel;
    }

    @Override
    public void write(long offsetBytes, ByteBuffer bytes) throws IOException {
        long position = offsetBytes;
        while (bytes.hasRemaining()) {
            position += channel.write(bytes, position);
        }
    }

    @Override
    public void commit(long lastByteNanos) throws IOException {
        channel.force(true);
        publish();
        channel.close();
        sync(target.getParent());
    }

    @Override
    public void abort(String reason) {
        try (channel) {
            Files.deleteIfExists(part);
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    /** A rename would replace whatever has taken the name meanwhile. A hard link fails instead, atomically. */
    private void publish() throws IOException {
        if (overwrites) {
            Files.move(part, target, StandardCopyOption.ATOMIC_MOVE);
            return;
        }
        try {
            Files.createLink(target, part);
        } catch (FileAlreadyExistsException taken) {
            throw taken;
        } catch (FileSystemException | UnsupportedOperationException noHardLinks) {
            // A move looks before it renames, and the lock keeps other transfers out of the gap.
            synchronized (PartFile.class) {
                Files.move(part, target);
            }
        }
        Files.deleteIfExists(part);
    }
}
