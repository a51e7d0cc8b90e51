package org.merp.standalone.p4runtime;

import com.google.common.util.concurrent.Uninterruptibles;
import io.grpc.ChannelCredentials;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.merp.control.device.SwitchEvents;
import org.merp.dataplane.p4.FastPathSetup;
import org.merp.transport.pipeline.QueueMap;

/** The P4Runtime adapter: keeps a connection to each of some switches, and presents it to the control loop. */
public final class P4RuntimeClient implements AutoCloseable {
    private final List<Thread> threads = new ArrayList<>();

    private P4RuntimeClient() {}

    /**
     * Returns at once. A switch that does not answer is tried until it does.
     *
     * @param rttNanos the fabric's round trip, which sets how long a silent flow keeps its rank
     */
    public static P4RuntimeClient connect(
            List<P4Target> targets,
            ChannelCredentials credentials,
            long rttNanos,
            QueueMap queues,
            SwitchEvents events) {
        // P4Runtime's classes come from an old protoc, which protobuf-java would warn of once for each of them.
        System.setProperty("com.google.protobuf.use_unsafe_pre22_gencode", "true");
        FastPathSetup setup = new FastPathSetup(rttNanos, queues);
        P4RuntimeClient client = new P4RuntimeClient();
        Set<ElectionIds> outbid = ConcurrentHashMap.newKeySet();
        for (P4Target target : targets) {
            client.threads.add(new Thread(
                    new SwitchConnector(target, credentials, setup, new ElectionIds(outbid), events),
                    "merp-p4runtime-" + target.name()));
        }
        client.threads.forEach(Thread::start);
        return client;
    }

    /** Leaves the switches forwarding. */
    @Override
    public void close() {
        threads.forEach(Thread::interrupt);
        threads.forEach(Uninterruptibles::joinUninterruptibly);
    }
}
