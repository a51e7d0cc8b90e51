package org.merp.transport.udp;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelFuture;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.unix.SegmentedDatagramPacket;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.nio.ByteBuffer;
import org.merp.transport.Counter;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;

/**
 * Sends datagrams in the order given, with one system call for each run that has the same socket, destination, DSCP and
 * length. To send one, fill the buffer from {@link #payload}, then call {@link #add}.
 */
final class Outbox {
    /** The kernel's bounds on one segmented send. */
    private static final int RUN_BYTES = 65_507;

    private static final int RUN_DATAGRAMS = 64;

    /** Up to this rate system calls are no bottleneck, and the host's queues schedule single packets more finely. */
    private static final long OFFLOAD_ABOVE_BPS = 1_000_000_000;

    private final Loop loop;
    private boolean offload;
    private ByteBuf run;
    private UdpSocket socket;
    private InetSocketAddress destination;
    private int dscp;
    private int datagramBytes;
    private ByteBuffer datagram;

    Outbox(Loop loop, long lineRateBps) {
        this.loop = loop;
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
            run = from.channel().alloc().directBuffer(Math.min(RUN_BYTES, RUN_DATAGRAMS * bytes));
        }
        datagram = run.nioBuffer(run.writerIndex(), bytes);
        return datagram.position(HeaderCodec.BYTES).slice();
    }

    /** Completes the datagram that {@link #payload} began. */
    void add(Header header) {
        HeaderCodec.encode(header, datagram.position(0));
        run.writerIndex(run.writerIndex() + datagramBytes);
        loop.count(Counter.DATAGRAMS_SENT);
    }

    /** A socket that is far behind drops the run, as a full queue would. */
    void flush() {
        if (run == null) {
            return;
        }
        DatagramChannel channel = socket.channel();
        try {
            if (run.isReadable() && channel.isActive() && channel.isWritable()) {
                socket.mark(dscp);
                if (!offload || run.readableBytes() == datagramBytes || !sendSegmented(channel)) {
                    sendSingly(channel);
                }
            }
        } finally {
            run.release();
            run = null;
        }
    }

    /** The kernel refuses where a device has no checksum offload or too small an MTU. */
    private boolean sendSegmented(DatagramChannel channel) {
        ChannelFuture sent =
                channel.writeAndFlush(new SegmentedDatagramPacket(run.retainedSlice(), datagramBytes, destination));
        Throwable problem = sent.cause();
        offload = problem == null || problem instanceof PortUnreachableException;
        return problem == null;
    }

    private void sendSingly(DatagramChannel channel) {
        while (run.isReadable()) {
            channel.write(new DatagramPacket(run.readRetainedSlice(datagramBytes), destination), channel.voidPromise());
        }
        channel.flush();
    }
}
