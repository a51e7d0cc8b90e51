package org.merp.bench.transfer;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import org.merp.bench.measure.BenchFigure;
import org.merp.bench.measure.BenchSetup;
import org.merp.experiment.result.SortedSample;
import org.merp.text.QuantityText;
import org.merp.transport.Counter;
import org.merp.transport.Endpoint;
import org.merp.transport.Service;
import org.merp.transport.protocol.TransportSettings;

/** A short request and its reply on loopback, one at a time, by the Java API and on a TCP socket that stays open. */
public final class RequestLatency {
    private static final int BYTES = 100;
    private static final int CALLS_A_ROUND = 2000;

    private RequestLatency() {}

    public static List<BenchFigure> measure(BenchSetup setup) throws IOException, InterruptedException {
        setup.progress().accept("requests of " + BYTES + " bytes");
        int rounds = setup.size(30, 1);
        double[] ours = new double[rounds * setup.size(CALLS_A_ROUND, 10)];
        double[] theirs = new double[ours.length];
        long datagrams = 0;
        try (Endpoint caller = Endpoint.open(TransportSettings.defaults());
                Endpoint server = Endpoint.open(TransportSettings.defaults());
                TcpPair tcp = new TcpPair(RequestLatency::echo)) {
            InetSocketAddress address = server.listen(TcpPair.ANY_PORT, new Echo());
            // The first pass warms both up. They take turns, so that both meet the same machine.
            for (int pass = 0; pass < 2; pass++) {
                datagrams = -caller.count(Counter.DATAGRAMS_SENT) - server.count(Counter.DATAGRAMS_SENT);
                for (int first = 0; first < ours.length; first += ours.length / rounds) {
                    time(
                            ours,
                            first,
                            ours.length / rounds,
                            request -> caller.request(address, "echo", request).get());
                    time(theirs, first, ours.length / rounds, request -> {
                        tcp.client.getOutputStream().write(request);
                        return tcp.client.getInputStream().readNBytes(BYTES);
                    });
                }
                datagrams += caller.count(Counter.DATAGRAMS_SENT) + server.count(Counter.DATAGRAMS_SENT);
            }
        }
        SortedSample merp = new SortedSample(Arrays.stream(ours));
        SortedSample socket = new SortedSample(Arrays.stream(theirs));
        String what = "a request and reply of " + BYTES + " bytes, ";
        return List.of(
                BenchFigure.of(
                                what + "median time over TCP's",
                                merp.median() / socket.median(),
                                BenchFigure.TIMES,
                                text(merp) + " against " + text(socket))
                        .atMost(2.5),
                BenchFigure.of(
                                what + "datagrams",
                                Math.round(100.0 * datagrams / ours.length) / 100.0,
                                "",
                                datagrams + " for " + ours.length + " requests")
                        .atMost(3));
    }

    private static void time(double[] nanos, int first, int count, Call call) throws IOException, InterruptedException {
        for (int i = first; i < first + count; i++) {
            byte[] request = ByteBuffer.allocate(BYTES).putInt(i).array();
            long startNanos = System.nanoTime();
            byte[] reply;
            try {
                reply = call.exchange(request);
            } catch (ExecutionException failed) {
                throw new IOException("a request failed: " + failed.getCause().getMessage(), failed);
            }
            nanos[i] = (double) (System.nanoTime() - startNanos);
            if (!Arrays.equals(reply, request)) {
                throw new IOException("a reply differs from its request");
            }
        }
    }

    private static void echo(Socket client) throws IOException {
        client.getInputStream().transferTo(client.getOutputStream());
    }

    private static String text(SortedSample nanos) {
        return QuantityText.number(nanos.median() / 1e3) + " us (99th percentile "
                + QuantityText.number(nanos.quantile(0.99) / 1e3) + ")";
    }

    private interface Call {
        byte[] exchange(byte[] request) throws IOException, InterruptedException, ExecutionException;
    }

    private static final class Echo implements Service {
        @Override
        public CompletionStage<byte[]> reply(InetSocketAddress caller, String name, byte[] request) {
            return CompletableFuture.completedFuture(request);
        }
    }
}
