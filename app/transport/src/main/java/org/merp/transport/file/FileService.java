package org.merp.transport.file;

import com.google.common.primitives.Longs;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.merp.transport.Duplex;
import org.merp.transport.ReceiveLimits;
import org.merp.transport.Service;

/** Stores what {@link FileSender}s send, in a folder and with its guarantees. */
public final class FileService implements Service {
    static final int STORED = 1;

    /** Hears how each file ended, on its own thread. */
    public interface Log {
        /** Of its bytes, the held ones were there already. */
        void stored(InetSocketAddress sender, String path, long sizeBytes, long heldBytes, long nanos);

        /** One that was refused before any of its bytes were sent has not begun. */
        void failed(InetSocketAddress sender, String path, String reason, boolean begun);
    }

    private final FolderInbox folder;
    private final ReceiveLimits limits;
    private final Log log;
    private final AtomicLong reservedBytes = new AtomicLong();

    /** The stream that writes each resumable part. */
    private final Map<String, Duplex> resuming = new HashMap<>();

    public FileService(FolderInbox folder, ReceiveLimits limits, Log log) {
        this.folder = folder;
        this.limits = limits;
        this.log = log;
    }

    @Override
    public void serve(Duplex stream) throws IOException {
        Arrival arrival = new Arrival(stream, FileOffer.read(new DataInputStream(stream.input())));
        try {
            arrival.store();
        } catch (IOException | InvalidPathException failure) {
            String reason = reason(failure);
            log.failed(stream.peer(), arrival.offer.path, reason, arrival.begun);
            throw new IOException(reason, failure);
        } finally {
            reservedBytes.addAndGet(-arrival.ownBytes);
        }
        stream.output().write(STORED);
    }

    /** A file system's own messages name the receiver's paths, which are none of the sender's business. */
    private static String reason(Exception failure) {
        if (failure instanceof FileAlreadyExistsException) {
            return "the receiver already has a file of that name";
        }
        if (failure instanceof InvalidPathException) {
            return "the receiver does not accept that name";
        }
        if (failure instanceof FileSystemException) {
            return "the receiver could not store it: "
                    + Objects.toString(
                            ((FileSystemException) failure).getReason(),
                            failure.getClass().getSimpleName());
        }
        return String.valueOf(failure.getMessage());
    }

    /** A sender that was killed seems alive for a while, so its successor ends its stream. */
    private synchronized void takeOver(String partName, Duplex stream) throws IOException {
        while (resuming.containsKey(partName)) {
            resuming.get(partName).abort("another sender has taken the file over");
            try {
                wait();
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
                throw new IOException("the receiver was stopped", interrupted);
            }
        }
        resuming.put(partName, stream);
    }

    private synchronized void release(String partName) {
        resuming.remove(partName);
        notifyAll();
    }

    /** One file. */
    private final class Arrival {
        final FileOffer offer;
        boolean begun;
        long ownBytes;

        private final Duplex stream;
        private final long startNanos = System.nanoTime();

        Arrival(Duplex stream, FileOffer offer) {
            this.stream = stream;
            this.offer = offer;
        }

        void store() throws IOException {
            reserve(Math.max(0, offer.sizeBytes));
            Path target = folder.place(offer.path);
            if (offer.sizeBytes == FileOffer.FOLDER) {
                FolderInbox.makeFolder(target);
                return;
            }
            boolean asked =
                    Files.isRegularFile(target, LinkOption.NOFOLLOW_LINKS) && Files.size(target) == offer.sizeBytes;
            if (asked && isThere(target)) {
                log.stored(stream.peer(), offer.path, offer.sizeBytes, offer.sizeBytes, System.nanoTime() - startNanos);
                return;
            }
            folder.checkFree(target, offer.path);
            boolean resumable = offer.sizeBytes >= FileOffer.RESUMABLE_BYTES;
            String partName = resumable
                    ? StalePartFiles.resumableName(offer.sizeBytes + " " + offer.stamp + " " + offer.path)
                    : StalePartFiles.newPartName();
            takeOver(partName, stream);
            try {
                fill(folder.part(target, partName), resumable, asked);
            } finally {
                release(partName);
            }
        }

        private boolean isThere(Path target) throws IOException {
            try (FileChannel stored = FileChannel.open(target, StandardOpenOption.READ, LinkOption.NOFOLLOW_LINKS)) {
                boolean same = offer.sizeBytes == 0 || senderHasTheSame(stored, offer.sizeBytes);
                if (same) {
                    answer(offer.sizeBytes);
                }
                return same;
            }
        }

        /** @param asked whether the sender has been asked for a digest, which it is only once */
        private void fill(PartFile part, boolean resumable, boolean asked) throws IOException {
            boolean keeps = resumable;
            try {
                long heldBytes = Math.min(part.channel().size(), Math.max(0, offer.sizeBytes));
                folder.checkSpace(offer.sizeBytes - heldBytes);
                heldBytes = !asked && heldBytes > 0 && senderHasTheSame(part.channel(), heldBytes) ? heldBytes : 0;
                part.channel().truncate(heldBytes);
                answer(heldBytes);
                begun = true;
                long sizeBytes = copy(part, heldBytes);
                keeps = false;
                part.commit(System.nanoTime());
                log.stored(stream.peer(), offer.path, sizeBytes, heldBytes, System.nanoTime() - startNanos);
            } catch (IOException | RuntimeException failure) {
                if (keeps && part.channel().size() > 0) {
                    part.channel().close();
                } else {
                    part.abort(String.valueOf(failure.getMessage()));
                }
                throw failure;
            }
        }

        /** Returns the file's size. */
        private long copy(PartFile part, long startBytes) throws IOException {
            boolean isSized = offer.sizeBytes != FileOffer.UNKNOWN_SIZE;
            byte[] block =
                    new byte[(int) Math.min(FileOffer.BLOCK_BYTES, isSized ? offer.sizeBytes + 1 : Long.MAX_VALUE)];
            long offset = startBytes;
            for (int count = stream.input().read(block);
                    count >= 0;
                    count = stream.input().read(block)) {
                if (!isSized) {
                    reserve(count);
                } else if (count > offer.sizeBytes - offset) {
                    throw new IOException("more bytes came than were offered");
                }
                part.write(offset, ByteBuffer.wrap(block, 0, count));
                offset += count;
            }
            if (offset < offer.sizeBytes) {
                throw new IOException("the sender stopped early");
            }
            return offset;
        }

        private boolean senderHasTheSame(FileChannel file, long count) throws IOException {
            answer(count);
            byte[] own = FileOffer.digest(
                    (offset, into) -> {
                        while (into.hasRemaining()) {
                            if (file.read(into, offset + into.position()) < 0) {
                                throw new IOException("the receiver's copy has shrunk");
                            }
                        }
                    },
                    count);
            return MessageDigest.isEqual(own, stream.input().readNBytes(FileOffer.DIGEST_BYTES));
        }

        private void reserve(long bytes) throws IOException {
            if (bytes > Math.min(limits.sizeBytes(), limits.reservedBytes()) - ownBytes) {
                throw new IOException("the transfer is larger than the receiver allows");
            }
            ownBytes += bytes;
            if (reservedBytes.addAndGet(bytes) > limits.reservedBytes()) {
                throw new IOException("the receiver has no room for another transfer");
            }
        }

        private void answer(long offset) throws IOException {
            stream.output().write(Longs.toByteArray(offset));
        }
    }
}
