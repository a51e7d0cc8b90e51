package org.merp.linux;

import com.sun.jna.LastErrorException;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;

/**
 * A network namespace.
 *
 * @param file what opens it; empty for the calling thread's own
 */
public record NetworkNamespace(Optional<Path> file) {
    public static final NetworkNamespace OWN = new NetworkNamespace(Optional.empty());

    private static final int READ_ONLY_CLOEXEC = 0x80000;
    private static final int CLONE_NEWNET = 0x4000_0000;
    private static final int RTM_GETNSID = 90;
    private static final int NETNSA_NSID = 1;
    private static final short NETNSA_FD = 3;

    /** What is done inside a namespace. */
    public interface Work<T> {
        T run() throws IOException;
    }

    /**
     * The namespace that the calling thread's knows by this id, whether it has a name or only processes. Only root may
     * open those of other users.
     */
    static Optional<NetworkNamespace> withId(int id) {
        return Stream.concat(
                        entries("/run/netns"),
                        entries("/proc")
                                .filter(folder ->
                                        folder.getFileName().toString().matches("\\d+"))
                                .sorted(Comparator.comparingLong(folder ->
                                        Long.parseLong(folder.getFileName().toString())))
                                .map(folder -> folder.resolve("ns/net")))
                .filter(file -> hasId(file, id))
                .findFirst()
                .map(file -> new NetworkNamespace(Optional.of(file)));
    }

    /** Sockets that the work opens, and programs that it starts, are in this namespace. */
    public <T> T enter(Work<T> work) throws IOException {
        if (file.isEmpty()) {
            return work.run();
        }
        CompletableFuture<T> result = new CompletableFuture<>();
        new Thread(() -> {
                    try {
                        join(file.get());
                        result.complete(work.run());
                    } catch (IOException | RuntimeException | Error failure) {
                        result.completeExceptionally(failure);
                    }
                })
                .start();
        try {
            return result.join();
        } catch (CompletionException failure) {
            if (failure.getCause() instanceof IOException cause) {
                throw cause;
            }
            throw failure;
        }
    }

    /** What goes before a command to run it here, with its last space. */
    public String commandPrefix() {
        return file.map(path -> "nsenter --net='" + path.toString().replace("'", "'\\''") + "' ")
                .orElse("");
    }

    private static void join(Path file) throws IOException {
        try {
            int descriptor = Libc.C.open(file.toString(), READ_ONLY_CLOEXEC);
            try {
                Libc.C.setns(descriptor, CLONE_NEWNET);
            } finally {
                Libc.C.close(descriptor);
            }
        } catch (LastErrorException refused) {
            throw new IOException("cannot enter the network namespace " + file + ", which needs root", refused);
        }
    }

    private static Stream<Path> entries(String folder) {
        return Stream.ofNullable(new File(folder).listFiles())
                .flatMap(Stream::of)
                .map(File::toPath);
    }

    private static boolean hasId(Path file, int id) {
        int descriptor;
        try {
            descriptor = Libc.C.open(file.toString(), READ_ONLY_CLOEXEC);
        } catch (LastErrorException goneOrClosedToUs) {
            return false;
        }
        try {
            ByteBuffer question = Netlink.buffer(12).putInt(0);
            question.putShort((short) 8).putShort(NETNSA_FD).putInt(descriptor);
            ByteBuffer answer = Netlink.ask(RTM_GETNSID, question, 4).get(NETNSA_NSID);
            return answer != null && answer.getInt(0) == id;
        } finally {
            Libc.C.close(descriptor);
        }
    }
}
