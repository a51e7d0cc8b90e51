package org.merp.transport.stream;

import com.google.common.base.Strings;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.merp.transport.Service;
import org.merp.transport.wire.TransferStatus;

/** Hands each new conduit to a {@link Service}, as a request or as a stream. */
public final class ServiceRunner implements Consumer<Conduit> {
    private final Service service;
    private final Executor threads;
    private final int mostAtOnce;
    private int running;

    /** The limit is on requests that are on their way in, and on streams that are being served. */
    public ServiceRunner(Service service, Executor threads, int mostAtOnce) {
        this.service = service;
        this.threads = threads;
        this.mostAtOnce = mostAtOnce;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // Each outcome goes to the far end.
    public void accept(Conduit conduit) {
        if (running >= mostAtOnce) {
            conduit.reset(TransferStatus.BUSY.meaning());
            return;
        }
        running++;
        FlowCarrier loop = conduit.session.host.carrier;
        if (conduit.isRequest()) {
            CompletableFuture<byte[]> request = new CompletableFuture<>();
            MessageReader.read(conduit, request);
            request.whenComplete((bytes, failure) -> running--)
                    .thenCompose(bytes -> reply(conduit, bytes))
                    .whenComplete((reply, failure) -> loop.post(() -> answer(conduit, reply, failure)));
        } else {
            BlockingDuplex stream = new BlockingDuplex(loop::post, conduit.peer(), conduit.name());
            stream.attach(conduit);
            threads.execute(() -> {
                try {
                    service.serve(stream);
                    loop.post(() -> running--);
                    stream.close();
                } catch (IOException | RuntimeException failure) {
                    loop.post(() -> running--);
                    stream.abort(reason(failure));
                }
            });
        }
    }

    private CompletionStage<byte[]> reply(Conduit conduit, byte[] request) {
        try {
            return service.reply(conduit.peer(), conduit.name(), request);
        } catch (IOException refused) {
            return CompletableFuture.failedFuture(refused);
        }
    }

    private static void answer(Conduit conduit, byte[] reply, Throwable failure) {
        if (failure != null || reply == null) {
            conduit.reset(
                    failure == null
                            ? "the service gave no reply"
                            : reason(failure.getCause() == null ? failure : failure.getCause()));
        } else {
            MessageReader.write(conduit, reply, Duration.ZERO);
        }
    }

    /** Never empty, which would stand for an orderly end. */
    private static String reason(Throwable failure) {
        return Strings.isNullOrEmpty(failure.getMessage()) ? failure.toString() : failure.getMessage();
    }
}
