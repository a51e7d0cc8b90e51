package org.merp.transport.file;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Tells the parts that a killed receiver left behind from those of a living one. A part is locked while it is in use,
 * and the kernel drops the lock however its process ends.
 */
final class StalePartFiles {
    /** Closing any channel to a file drops the whole process's lock on it, so this process never probes its own. */
    private static final String OWN_PREFIX = PartFile.PREFIX + UUID.randomUUID() + "-";

    private static final String RESUMABLE_PREFIX = PartFile.PREFIX + "resume-";
    private static final Duration RESUMABLE_LIFE = Duration.ofDays(7);
    private static final AtomicLong PARTS = new AtomicLong();

    private StalePartFiles() {}

    static String newPartName() {
        return OWN_PREFIX + PARTS.incrementAndGet();
    }

    /** The same name for the same file from the same sender, so that a second try finds what the first left. */
    static String resumableName(String identity) {
        return RESUMABLE_PREFIX + Hashing.sha256().hashUnencodedChars(identity);
    }

    /** Marks a part as in use until its channel is closed. Returns false if another process has. */
    static boolean claim(FileChannel part) {
        try {
            return part.tryLock() != null;
        } catch (IOException noLocks) {
            // Then no sweep gets one either.
            return true;
        }
    }

    /** Deletes what it can. A part that stays does no harm but for its space. */
    static void sweep(Path folder) {
        try (DirectoryStream<Path> parts = Files.newDirectoryStream(folder, PartFile.PREFIX + "*")) {
            for (Path part : parts) {
                if (!part.getFileName().toString().startsWith(OWN_PREFIX)
                        && Files.isRegularFile(part, LinkOption.NOFOLLOW_LINKS)
                        && !mayBeResumed(part)) {
                    deleteUnlessClaimed(part);
                }
            }
        } catch (IOException | DirectoryIteratorException ignored) {
            // A drop box may be writable without being readable.
        }
    }

    private static boolean mayBeResumed(Path part) {
        return part.getFileName().toString().startsWith(RESUMABLE_PREFIX)
                && System.currentTimeMillis() - part.toFile().lastModified() < RESUMABLE_LIFE.toMillis();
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
