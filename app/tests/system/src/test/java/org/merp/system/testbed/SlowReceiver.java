package org.merp.system.testbed;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.merp.transport.Endpoint;
import org.merp.transport.Inbox;
import org.merp.transport.ReceiveLimits;
import org.merp.transport.Sink;
import org.merp.transport.protocol.TransportSettings;

/** A program for a testbed's host: {@code merp receive} on a disk that stalls and then crawls. */
final class SlowReceiver {
    static final int PORT = 9000;
    static final Duration STALL = Duration.ofSeconds(6);

    /** 2 MB a second. */
    private static final long NANOS_PER_BYTE = 500;

    private SlowReceiver() {}

    /** Takes the address to listen on, and the folder. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        Inbox folder = Inbox.folder(Path.of(arguments[1]));
        try (Endpoint endpoint = Endpoint.open(TransportSettings.defaults())) {
            endpoint.listen(
                    new InetSocketAddress(arguments[0], PORT),
                    (sender, name, sizeBytes) -> {
                        Uninterruptibles.sleepUninterruptibly(STALL);
                        return new SlowSink(folder.accept(sender, name, sizeBytes));
                    },
                    ReceiveLimits.defaults());
            System.out.println("listening on " + PORT);
            new CountDownLatch(1).await();
        }
    }

    private record SlowSink(Sink file) implements Sink {
        @Override
        public void write(long offsetBytes, ByteBuffer bytes) throws IOException {
            Uninterruptibles.sleepUninterruptibly(Duration.ofNanos(bytes.remaining() * NANOS_PER_BYTE));
            file.write(offsetBytes, bytes);
        }

        @Override
        public void commit(long lastByteNanos) throws IOException {
            file.commit(lastByteNanos);
        }

        @Override
        public void abort(String reason) {
            file.abort(reason);
        }
    }
}
