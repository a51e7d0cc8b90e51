package org.merp.transport;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.merp.transport.file.FolderInbox;

/** Decides where incoming flows go. It runs off the endpoint's thread, for several flows at once, and may block. */
@FunctionalInterface
public interface Inbox {
    /** Stores each flow as a new file directly in a folder, which must exist. */
    static Inbox folder(Path folder) throws IOException {
        return new FolderInbox(folder);
    }

    /**
     * Accepts a flow whose first data has arrived, or refuses it by throwing. A flow that starts again with smaller
     * packets may come a second time, after its first sink has been aborted.
     *
     * @param name as the sender gave it, so not to be trusted
     * @throws FileAlreadyExistsException to tell the sender that the name is taken; {@link Sink#commit} may too
     * @throws InvalidPathException to tell the sender that the name is not allowed
     */
    Sink accept(InetSocketAddress sender, String name, long sizeBytes) throws IOException;
}
