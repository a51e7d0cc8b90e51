package org.merp.transport;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;

/** Sends back whatever comes, and counts it. */
final class EchoService implements Service {
    final AtomicInteger calls = new AtomicInteger();

    static byte[] noise(int bytes) {
        byte[] noise = new byte[bytes];
        new Random(bytes).nextBytes(noise);
        return noise;
    }

    /** Writes the bytes in stretches of any length, while it reads what comes back. */
    static byte[] exchange(Duplex stream, byte[] bytes) throws IOException {
        CompletableFuture<Void> written = CompletableFuture.runAsync(
                () -> {
                    Random random = new Random(1);
                    try (OutputStream out = stream.output()) {
                        for (int at = 0, length; at < bytes.length; at += length) {
                            length = Math.min(bytes.length - at, 1 + random.nextInt(1 << random.nextInt(19)));
                            if (random.nextInt(8) == 0) {
                                stream.expect(length, Duration.ZERO);
                            }
                            out.write(bytes, at, length);
                        }
                    } catch (IOException failure) {
                        throw new UncheckedIOException(failure);
                    }
                },
                task -> new Thread(task).start());
        byte[] back = stream.input().readAllBytes();
        written.join();
        return back;
    }

    @Override
    public CompletionStage<byte[]> reply(InetSocketAddress caller, String name, byte[] request) throws IOException {
        calls.incrementAndGet();
        if (name.equals("refuse")) {
            throw new IOException("not today");
        }
        return name.equals("never") ? new CompletableFuture<>() : CompletableFuture.completedFuture(request);
    }

    @Override
    public void serve(Duplex stream) throws IOException {
        calls.incrementAndGet();
        stream.input().transferTo(stream.output());
    }
}
