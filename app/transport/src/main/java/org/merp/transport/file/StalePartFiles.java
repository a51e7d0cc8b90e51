package org.merp.transport.file;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Tells the parts that a killed receiver left behind from those of a living one. A part is locked while it is in use,
 * and the kernel drops the lock however its process ends.
 */
final class StalePartFiles {
    /** Closing any channel to a file drops the whole process's lock on it, so this process never probes its own. */
    private static final String OWN_PREFIX = PartFile.PREFIX + UUID.randomUUID() + "-";

    private static final AtomicLong PARTS = new AtomicLong();

    private StalePartFiles() {}

    static String newPartName() {
        return OWN_PREFIX + PARTS.incrementAndGet();
    }

    /** Marks a part as in use until its channel is closed. */
    static void claim(FileChannel part) {
        try {
            part.tryLock();
        } catch (IOException ignored) {
            // Where there are no locks, no sweep gets one either.
        }
    }

    /** Deletes what it can. A part that stays does no harm but for its space. */
    static void sweep(Path folder) {
        try (DirectoryStream<Path> parts = Files.newDirectoryStream(folder, PartFile.PREFIX + "*")) {
            for (Path part : parts) {
                if (!part.getFileName().toString().startsWith(OWN_PREFIX)
                        && Files.isRegularFile(part, LinkOption.NOFOLLOW_LINKS)) {
                    deleteUnlessClaimed(part);
                }
            }
        } catch (IOException | DirectoryIteratorException ignored) {
            // A drop box may be writable without being readable.
        }
    }

    private static synchronized void deleteUnlessClaimed(Path part) {
        try (FileChannel channel = FileChannel.open(part, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
            if (channel.tryLock() != null) {
                Files.delete(part);
            }
        } catch (IOException ignored) {
            // It is another user's, or has just been finished.
        }
    }
}
