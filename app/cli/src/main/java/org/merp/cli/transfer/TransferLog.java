package org.merp.cli.transfer;

import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.Multiset;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.InvalidPathException;
import org.merp.cli.AddressText;
import org.merp.text.UserText;
import org.merp.transport.Counter;
import org.merp.transport.Inbox;
import org.merp.transport.Sink;
import org.merp.transport.file.FileService;

/** An inbox that prints one line for each transfer, when it ends. */
final class TransferLog implements Inbox, FileService.Log {
    private final Inbox inbox;
    private final PrintWriter out;
    private final Multiset<Counter> streamed = ConcurrentHashMultiset.create();

    TransferLog(Inbox inbox, PrintWriter out) {
        this.inbox = inbox;
        this.out = out;
    }

    @Override
    public Sink accept(InetSocketAddress sender, String name, long sizeBytes) throws IOException {
        String transfer = name + " from " + AddressText.of(sender) + ": ";
        long startNanos = System.nanoTime();
        Sink sink;
        try {
            sink = inbox.accept(sender, name, sizeBytes);
        } catch (IOException | InvalidPathException refusal) {
            print("refused " + transfer + reason(refusal));
            throw refusal;
        }
        return new Sink() {
            @Override
            public void write(long offsetBytes, ByteBuffer bytes) throws IOException {
                sink.write(offsetBytes, bytes);
            }

            @Override
            public void commit(long lastByteNanos) throws IOException {
                sink.commit(lastByteNanos);
                print("stored " + transfer + ThroughputText.summary(sizeBytes, System.nanoTime() - startNanos));
            }

            @Override
            public void abort(String reason) {
                try {
                    sink.abort(reason);
                } finally {
                    print("failed " + transfer + reason);
                }
            }
        };
    }

    @Override
    public void stored(InetSocketAddress sender, String path, long sizeBytes, long heldBytes, long nanos) {
        streamed.add(Counter.STORED);
        print("stored " + path + " from " + sender.getAddress().getHostAddress() + ": "
                + ThroughputText.resumed(sizeBytes, heldBytes, nanos));
    }

    @Override
    public void failed(InetSocketAddress sender, String path, String reason, boolean begun) {
        streamed.add(begun ? Counter.FAILED : Counter.REFUSED);
        print((begun ? "failed " : "refused ") + path + " from "
                + sender.getAddress().getHostAddress() + ": " + reason);
    }

    /** The files that came over streams, which an endpoint does not count. */
    int streamed(Counter counter) {
        return streamed.count(counter);
    }

    private static String reason(Exception refusal) {
        if (refusal instanceof InvalidPathException invalid) {
            return invalid.getReason();
        }
        return refusal instanceof FileAlreadyExistsException ? "the name is taken" : refusal.getMessage();
    }

    private void print(String line) {
        out.println(UserText.printable(line));
        out.flush();
    }
}
