package org.merp.linuxswitch.kernel;

import com.google.common.util.concurrent.Uninterruptibles;
import com.sun.jna.LastErrorException;
import com.sun.jna.Pointer;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.merp.linux.FrameSocket;
import org.merp.linux.LinkChanges;
import org.merp.pipeconf.Pipeconf;
import org.merp.pipeconf.Reason;

/** One switch in this machine's kernel: its program, its ports, and the packets that it exchanges with a controller. */
public final class LinuxSwitch implements Closeable {
    private static final int POLL_MILLIS = 200;
    private static final int PORT_MASK = 0x1ff;

    /** Controllers' libraries refuse a packet without bytes, so news of a port comes with these. */
    private static final byte[] NO_FRAME = new byte[60];

    /** Called on one thread at a time, and must not block. */
    public interface PacketListener {
        void received(int port, int reason, byte[] frame);
    }

    public final long deviceId;
    public final KernelProgram program;

    private final List<PortSpec> ports;
    private final FrameSocket frames = new FrameSocket();
    private final LinkChanges links = new LinkChanges();
    private final Set<Integer> downPorts = new HashSet<>();
    private final Thread reader = new Thread(this::read, "merp-switch");

    /** A field, since the ring buffer's own reference to it is one that the collector cannot see. */
    private final LibBpf.RecordCallback callback = this::deliver;

    private final Pointer ring;
    private PacketListener listener = (port, reason, frame) -> {};
    private boolean attached;
    private volatile boolean closed;

    private LinuxSwitch(long deviceId, List<PortSpec> ports, KernelProgram program) {
        this.deviceId = deviceId;
        this.ports = ports;
        this.program = program;
        ring = program.library().ring(program.map("packet_ins").descriptor(), callback, null, null);
    }

    /** Makes every check and loads the program, but changes no interface. Each failure's message is one line. */
    public static LinuxSwitch prepare(long deviceId, List<PortSpec> ports) throws IOException {
        for (PortSpec port : ports) {
            SwitchPorts.claim(port.device());
        }
        KernelProgram program = KernelProgram.load(
                deviceId, ports.stream().map(PortSpec::device).toList());
        try {
            return new LinuxSwitch(deviceId, ports, program);
        } catch (LastErrorException denied) {
            program.close();
            throw new IOException("sending the controller's packets needs root, or the capability NET_RAW", denied);
        }
    }

    /** Sets up the ports and their queues, and starts to forward. */
    public synchronized void start() throws IOException {
        attached = true;
        new SwitchPorts(program).open(ports);
        checkPorts();
        reader.start();
    }

    public synchronized void listen(PacketListener wanted) {
        listener = wanted;
    }

    /** Tells the listener again of each port that is down, for a controller that has just become primary. */
    public synchronized void repeatDownPorts() {
        downPorts.forEach(port -> listener.received(port, Reason.PORT_DOWN.code(), NO_FRAME));
    }

    /**
     * Sends a frame as it is. One for the CPU port comes straight back, behind all earlier packet-ins.
     *
     * @param egressPort as in a packet-out. The queue in its top bits is ignored, since a link's filters choose one
     */
    public void emit(int egressPort, byte[] frame) {
        int number = egressPort & PORT_MASK;
        if (number == Pipeconf.CPU_PORT) {
            synchronized (this) {
                drain();
                listener.received(0, Reason.PROBE.code(), frame);
            }
        }
        ports.stream().filter(port -> port.number() == number).forEach(port -> frames.send(port.device(), frame));
    }

    /** Removes the program and the queues from the ports, if it has started. */
    @Override
    public void close() throws IOException {
        closed = true;
        if (reader.isAlive()) {
            Uninterruptibles.joinUninterruptibly(reader);
        }
        synchronized (this) {
            try (program;
                    frames;
                    links) {
                program.library().free(ring);
                if (attached) {
                    new SwitchPorts(program).close();
                }
            }
        }
    }

    private void read() {
        int records = program.library().epollFd(ring);
        while (!closed) {
            if (links.await(records, POLL_MILLIS)) {
                checkPorts();
            }
            drain();
        }
    }

    private synchronized void drain() {
        if (!closed) {
            program.library().consume(ring);
        }
    }

    private synchronized void checkPorts() {
        for (PortSpec port : ports) {
            boolean up = port.device().isRunning();
            if (up ? downPorts.remove(port.number()) : downPorts.add(port.number())) {
                listener.received(port.number(), (up ? Reason.PORT_UP : Reason.PORT_DOWN).code(), NO_FRAME);
            }
        }
    }

    /** Takes a {@code struct packet_in}. */
    private synchronized int deliver(Pointer context, Pointer packet, long size) {
        byte[] frame = packet.getByteArray(4, (int) size - 4);
        OffloadedChecksums.complete(frame);
        listener.received(packet.getShort(0), packet.getShort(2), frame);
        return 0;
    }
}
