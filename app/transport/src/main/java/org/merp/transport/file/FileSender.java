package org.merp.transport.file;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.merp.transport.Duplex;
import org.merp.transport.Source;

/** Sends one file, folder or pipe over a stream, to a {@link FileService}. Each method blocks until that has it. */
public final class FileSender {
    private final Duplex stream;
    private final DataInputStream answers;
    private final LongConsumer progress;

    /** The progress is told of each further number of bytes that is on its way, or need not be. */
    public FileSender(Duplex stream, LongConsumer progress) {
        this.stream = stream;
        this.progress = progress;
        answers = new DataInputStream(stream.input());
    }

    public void sendFolder(String path) throws IOException {
        stream.output().write(new FileOffer(path, FileOffer.FOLDER, 0).bytes());
        awaitStored();
    }

    /**
     * Returns how many of the first bytes the receiver had already.
     *
     * @param deadline asked when the bytes are about to leave; zero for none
     */
    public long sendFile(FileOffer offer, Source file, Supplier<Duration> deadline) throws IOException {
        long startBytes = begin(offer, file);
        progress.accept(startBytes);
        if (startBytes < offer.sizeBytes) {
            stream.expect(offer.sizeBytes - startBytes, deadline.get());
        }
        ByteBuffer block = ByteBuffer.allocate((int) Math.min(FileOffer.BLOCK_BYTES, offer.sizeBytes));
        for (long offset = startBytes; offset < offer.sizeBytes; offset += block.limit()) {
            file.read(offset, block.clear().limit((int) Math.min(block.capacity(), offer.sizeBytes - offset)));
            stream.output().write(block.array(), 0, block.limit());
            progress.accept(block.limit());
        }
        awaitStored();
        return startBytes;
    }

    /** Returns how many bytes there were. */
    public long sendPipe(String path, InputStream pipe) throws IOException {
        begin(new FileOffer(path, FileOffer.UNKNOWN_SIZE, 0), null);
        byte[] block = new byte[FileOffer.BLOCK_BYTES];
        long sentBytes = 0;
        for (int count = pipe.read(block); count >= 0; count = pipe.read(block)) {
            stream.output().write(block, 0, count);
            progress.accept(count);
            sentBytes += count;
        }
        awaitStored();
        return sentBytes;
    }

    /** Returns the offset to start from. */
    private long begin(FileOffer offer, Source file) throws IOException {
        stream.output().write(offer.bytes());
        long heldBytes = offset(offer);
        if (heldBytes == 0) {
            return 0;
        }
        stream.output().write(FileOffer.digest(file::read, heldBytes));
        return offset(offer);
    }

    private long offset(FileOffer offer) throws IOException {
        try {
            long offset = answers.readLong();
            if (offset < 0 || offset > Math.max(0, offer.sizeBytes)) {
                throw new IOException("the receiver's answer is malformed");
            }
            return offset;
        } catch (EOFException early) {
            throw new IOException("the receiver closed the stream", early);
        }
    }

    private void awaitStored() throws IOException {
        stream.output().close();
        if (answers.read() != FileService.STORED) {
            throw new IOException("the receiver did not confirm it");
        }
    }
}
