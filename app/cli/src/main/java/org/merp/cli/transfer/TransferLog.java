package org.merp.cli.transfer;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.InvalidPathException;
import org.merp.cli.AddressText;
import org.merp.text.UserText;
import org.merp.transport.Inbox;
import org.merp.transport.Sink;

/** An inbox that prints one line for each transfer, when it ends. */
final class TransferLog implements Inbox {
    private final Inbox inbox;
    private final PrintWriter out;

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
