package org.merp.transport.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import org.merp.transport.Inbox;
import org.merp.transport.Sink;

/** Keeps each flow as a new file. A name is one path element, so nothing can land outside the folder. */
public final class FolderInbox implements Inbox {
    private final Path folder;

    public FolderInbox(Path folder) throws IOException {
        this.folder = folder.toRealPath();
        if (!Files.isDirectory(this.folder)) {
            throw new IOException(folder + " is not a folder");
        }
        if (!Files.isWritable(this.folder)) {
            throw new AccessDeniedException(folder.toString());
        }
        StalePartFiles.sweep(this.folder);
    }

    @Override
    public Sink accept(InetSocketAddress sender, String name, long sizeBytes) throws IOException {
        Path target = resolve(name);
        if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
            throw new FileAlreadyExistsException(name);
        }
        long freeBytes = folder.toFile().getUsableSpace();
        // A file system that does not know its size reports zero for both.
        if (sizeBytes > freeBytes && folder.toFile().getTotalSpace() > 0) {
            throw new IOException("the disk has only " + freeBytes + " bytes free");
        }
        return new PartFile(target);
    }

    /** Goes by way of a URI, whose escapes become the name's bytes. A string would go through the locale. */
    private Path resolve(String name) {
        if (name.isEmpty()
                || name.equals(".")
                || name.equals("..")
                || name.startsWith(PartFile.PREFIX)
                || name.chars().anyMatch(c -> c == '/' || c == '\\' || Character.isISOControl(c))) {
            throw new InvalidPathException(name, "not a plain file name");
        }
        StringBuilder uri = new StringBuilder("file:///");
        for (byte octet : name.getBytes(UTF_8)) {
            uri.append(String.format("%%%02X", octet));
        }
        return folder.resolve(Path.of(URI.create(uri.toString())).getFileName());
    }
}
