package org.merp.testbed.sandbox;

import com.google.common.net.InetAddresses;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.LockSupport;
import org.merp.linux.NamespaceThreads;

/**
 * Opens sockets on a sandbox's loopback from outside it. A socket stays in the namespace where it was opened, whichever
 * thread then uses it, so the sandbox needs no interface or route to the machine's network.
 */
public final class SandboxSockets implements Closeable {
    private static final Path OWN_NAMESPACE = Path.of("/proc/self/ns/net");
    private static final long POLL_NANOS = 10_000_000;

    /** Every switch may call at once. */
    private static final int BACKLOG = 128;

    private final Process sandbox;
    private final ExecutorService opener;

    /** Waits until the process has its namespace. */
    public SandboxSockets(Process sandbox) throws IOException {
        this.sandbox = sandbox;
        Path namespace = Path.of("/proc/" + sandbox.pid(), "ns", "net");
        while (Files.isSameFile(namespace, OWN_NAMESPACE)) {
            LockSupport.parkNanos(POLL_NANOS);
        }
        opener = Executors.newSingleThreadExecutor(new NamespaceThreads(namespace));
    }

    public static InetSocketAddress loopback(int port) {
        return new InetSocketAddress(InetAddresses.forString("127.0.0.1"), port);
    }

    /** One that is not connected yet. */
    public SocketChannel socket() throws IOException {
        return open(() -> SocketChannel.open(StandardProtocolFamily.INET));
    }

    /** Waits until the loopback is up. */
    public ServerSocketChannel listen(int port) throws IOException {
        ServerSocketChannel listener = open(() -> ServerSocketChannel.open(StandardProtocolFamily.INET));
        while (true) {
            try {
                return listener.bind(loopback(port), BACKLOG);
            } catch (BindException down) {
                if (!sandbox.isAlive()) {
                    listener.close();
                    throw down;
                }
                LockSupport.parkNanos(POLL_NANOS);
            }
        }
    }

    @Override
    public void close() {
        opener.shutdown();
    }

    private <T> T open(Callable<T> call) throws IOException {
        try {
            return opener.submit(call).get();
        } catch (ExecutionException | RejectedExecutionException failed) {
            throw new IOException("cannot open a socket in the testbed's network", failed);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted");
        }
    }
}
