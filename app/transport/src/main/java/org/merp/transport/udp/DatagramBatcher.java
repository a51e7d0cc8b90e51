package org.merp.transport.udp;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.epoll.EpollDatagramChannel;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.merp.transport.Counter;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;

/**
 * Sends datagrams in the order given, with one system call for each run that has the same socket, destination, DSCP and
 * length. To send one, fill the buffer from {@link #payload}, then call {@link #add}.
 */
final class DatagramBatcher {
    /** The kernel's bounds on one segmented send. */
    private static final int RUN_BYTES = 65_507;

    private static final int RUN_DATAGRAMS = 64;

    /** Up to this rate system calls are no bottleneck, and the host's queues schedule single packets more finely. */
    private static final long OFFLOAD_ABOVE_BPS = 1_000_000_000;

    private final EndpointThread loop;
    private boolean offload;
    private ByteBuf run;
    private UdpSocket socket;
    private InetSocketAddress destination;
    private int dscp;
    private int datagramBytes;

    /** All of the run's memory, narrowed to the datagram that is being written. */
    private ByteBuffer datagram;

    DatagramBatcher(EndpointThread loop, long lineRateBps) {
        this.loop = loop;
        suit(lineRateBps);
    }

    void suit(long lineRateBps) {
        offload = lineRateBps > OFFLOAD_ABOVE_BPS && EpollDatagramChannel.isSegmentedDatagramPacketSupported();
    }

    /** Begins a datagram, and returns the space for its payload. */
    ByteBuffer payload(UdpSocket from, InetSocketAddress to, int newDscp, int payloadBytes) {
        int bytes = HeaderCodec.BYTES + payloadBytes;
        if (run == null
                || from != socket
                || newDscp != dscp
                || bytes != datagramBytes
                || bytes > run.writableBytes()
                || !to.equals(destination)) {
            flush();
            socket = from;
            destination = to;
            dscp = newDscp;
            datagramBytes = bytes;
            run = PooledByteBufAllocator.DEFAULT.directBuffer(Math.min(RUN_BYTES, RUN_DATAGRAMS * bytes));
            datagram = run.nioBuffer(0, run.capacity());
        }
        int start = run.writerIndex();
        return datagram.limit(start + bytes).position(start + HeaderCodec.BYTES).slice();
    }

    /** Completes the datagram that {@link #payload} began. */
    void add(Header header) {
        HeaderCodec.encode(header, datagram.position(run.writerIndex()));
        run.writerIndex(run.writerIndex() + datagramBytes);
        loop.count(Counter.DATAGRAMS_SENT);
    }

    void flush() {
        if (run != null) {
            try {
                socket.send(run, datagramBytes, destination, dscp, offload);
            } finally {
                run.release();
                run = null;
            }
        }
    }
}
