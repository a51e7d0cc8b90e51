package org.merp.proxy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicInteger;

/** A TCP server that runs a test's script for each connection, on a thread of its own. */
final class ScriptedServer implements AutoCloseable {
    /** Its connection is closed when it ends. */
    interface Script {
        void run(Socket client) throws IOException, InterruptedException;
    }

    final AtomicInteger accepted = new AtomicInteger();
    final AtomicInteger open = new AtomicInteger();
    volatile Script script = client -> {};

    private final ServerSocket socket;

    ScriptedServer(String host) throws IOException {
        socket = new ServerSocket(0, 2000, InetAddress.getByName(host));
        new Thread(() -> {
                    try {
                        while (true) {
                            Socket client = socket.accept();
                            accepted.incrementAndGet();
                            open.incrementAndGet();
                            new Thread(() -> serve(client)).start();
                        }
                    } catch (IOException closed) {
                        // The test is over.
                    }
                })
                .start();
    }

    static void write(Socket to, String text) throws IOException {
        to.getOutputStream().write(text.replace("\n", "\r\n").getBytes(StandardCharsets.ISO_8859_1));
    }

    /** Reads up to an ending, or else to the end of the input. */
    static String read(Socket from, String ending) throws IOException {
        String text = "";
        while (!text.endsWith(ending)) {
            int next = from.getInputStream().read();
            if (next < 0) {
                break;
            }
            text += next == '\r' ? "" : (char) next;
        }
        return text;
    }

    int port() {
        return socket.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private void serve(Socket client) {
        try (client) {
            script.run(client);
        } catch (IOException | InterruptedException cut) {
            // The test sees what its own end got.
        } finally {
            open.decrementAndGet();
        }
    }
}
