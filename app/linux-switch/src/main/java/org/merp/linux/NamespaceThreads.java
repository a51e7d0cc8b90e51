package org.merp.linux;

import java.nio.file.Path;
import java.util.concurrent.ThreadFactory;

/** Makes daemon threads that live in another network namespace, as does every socket that they open. */
public final class NamespaceThreads implements ThreadFactory {
    private static final int READ_ONLY = 0;
    private static final int CLONE_NEWNET = 0x4000_0000;

    private final Path namespace;

    /** @param namespace a link to /proc/PID/ns/net, whose name the threads take */
    public NamespaceThreads(Path namespace) {
        this.namespace = namespace;
    }

    @Override
    public Thread newThread(Runnable work) {
        Thread thread = new Thread(
                () -> {
                    int descriptor = Libc.C.open(namespace.toString(), READ_ONLY);
                    Libc.C.setns(descriptor, CLONE_NEWNET);
                    Libc.C.close(descriptor);
                    work.run();
                },
                namespace.getFileName().toString());
        thread.setDaemon(true);
        return thread;
    }
}
