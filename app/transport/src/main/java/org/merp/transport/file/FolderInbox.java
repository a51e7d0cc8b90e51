package org.merp.transport.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.merp.transport.Inbox;
import org.merp.transport.Sink;

/** Keeps each flow as a new file. A name is one path element, so nothing can land outside the folder. */
public final class FolderInbox implements Inbox {
    private final Path folder;

    private final boolean overwrites;

    public FolderInbox(Path folder) throws IOException {
        this(folder, false);
    }

    /** If it overwrites, a file may take the place of another, or of a link. */
    public FolderInbox(Path folder, boolean overwrites) throws IOException {
        this.overwrites = overwrites;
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
        Path target = folder.resolve(element(name));
        checkFree(target, name);
        checkSpace(sizeBytes);
        return part(target, StalePartFiles.newPartName());
    }

    /** Takes elements with '/' between them, and makes the folders on the way. None of those may be a link. */
    Path place(String path) throws IOException {
        List<Path> elements = Splitter.on('/').splitToList(path).stream()
                .map(FolderInbox::element)
                .collect(Collectors.toList());
        Path target = folder.resolve(elements.get(0));
        for (Path element : elements.subList(1, elements.size())) {
            makeFolder(target);
            target = target.resolve(element);
        }
        return target;
    }

    static void makeFolder(Path path) throws IOException {
        try {
            if (!Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
                Files.createDirectory(path);
                PartFile.sync(path.getParent());
            }
        } catch (FileAlreadyExistsException taken) {
            if (!Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
                throw taken;
            }
        }
    }

    void checkFree(Path target, String name) throws FileAlreadyExistsException {
        if (overwrites
                ? Files.isDirectory(target, LinkOption.NOFOLLOW_LINKS)
                : Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
            throw new FileAlreadyExistsException(name);
        }
    }

    PartFile part(Path target, String partName) throws IOException {
        return new PartFile(folder.resolve(partName), target, overwrites);
    }

    void checkSpace(long sizeBytes) throws IOException {
        long freeBytes = folder.toFile().getUsableSpace();
        // A file system that does not know its size reports zero for both.
        if (sizeBytes > freeBytes && folder.toFile().getTotalSpace() > 0) {
            throw new IOException("the disk has only " + freeBytes + " bytes free");
        }
    }

    /** Goes by way of a URI, whose escapes become the name's bytes. A string would go through the locale. */
    private static Path element(String name) {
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
        return Path.of(URI.create(uri.toString())).getFileName();
    }
}
