package org.merp.standalone.p4runtime;

import com.google.common.util.concurrent.Uninterruptibles;
import io.grpc.ChannelCredentials;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.merp.control.device.SwitchEvents;
import org.merp.dataplane.p4.FastPathSetup;
import org.merp.dataplane.p4.P4Program;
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
            P4Program program,
            long rttNanos,
            QueueMap queues,
            SwitchEvents events) {
        CompiledProgram compiled = new CompiledProgram(program);
        FastPathSetup setup = new FastPathSetup(program.pipeline, rttNanos, queues);
        P4RuntimeClient client = new P4RuntimeClient();
        Set<ElectionIds> outbid = ConcurrentHashMap.newKeySet();
        for (P4Target target : targets) {
            client.threads.add(new Thread(
                    new SwitchConnector(target, credentials, compiled, setup, new ElectionIds(outbid), events),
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
