package org.merp.transport.udp;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.unix.SegmentedDatagramPacket;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NoRouteToHostException;
import java.net.PortUnreachableException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.Optional;
import org.merp.transport.Counter;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;

/** A UDP socket that hands on intact MERP packets, and counts and drops the rest. */
final class UdpSocket {
    /** Takes what a socket reads. */
    interface Reader {
        /** Returns false for a stray. The payload is valid only during the call. */
        boolean read(Header header, ByteBuffer payload, InetSocketAddress from, InetSocketAddress to);

        /** Follows a burst of reads. */
        void readComplete();

        /** The kernel has refused a packet as too large, or has heard so from a router. */
        default void exceededMtu() {}

        /** The far host has said that nothing listens on its port. */
        default void portClosed() {}
    }

    /** The kernel grants no more than net.core.rmem_max and wmem_max. */
    private static final int KERNEL_BUFFER_BYTES = 4 << 20;

    private static final int LARGEST_DATAGRAM_BYTES = 1 << 16;
    private static final int READS_PER_TURN = 16;

    /** The kernel's bound on the datagrams that receive offload hands over as one. */
    private static final int MOST_MERGED_DATAGRAMS = 128;

    private final EndpointThread loop;
    private final SocketProtocolFamily family;
    private final DatagramChannel channel;
    private final boolean forbidsFragments;
    private Reader reader;
    private int dscp;
    private int connectedMtuBytes;
    private boolean offloadRefused;
    private Throwable lastError;

    UdpSocket(EndpointThread loop, SocketProtocolFamily family) throws IOException {
        this.loop = loop;
        this.family = family;
        try {
            channel = Epoll.isAvailable() ? new EpollDatagramChannel(family) : new NioDatagramChannel(family);
        } catch (ChannelException problem) {
            Throwable cause = problem.getCause() == null ? problem : problem.getCause();
            throw new IOException("cannot open a socket: " + describe(cause), problem);
        }
        channel.config()
                .setReceiveBufferSize(KERNEL_BUFFER_BYTES)
                .setSendBufferSize(KERNEL_BUFFER_BYTES)
                .setAllocator(PooledByteBufAllocator.DEFAULT)
                .setWriteBufferWaterMark(new WriteBufferWaterMark(1 << 19, 1 << 20));
        forbidsFragments = MtuOptions.forbidFragments(channel, family);
        channel.pipeline().addLast(new Decoder());
        check(loop.thread().register(channel));
    }

    static SocketProtocolFamily familyOf(InetSocketAddress address) {
        return address.getAddress() instanceof Inet4Address ? SocketProtocolFamily.INET : SocketProtocolFamily.INET6;
    }

    /** Makes this a sender's socket, which hears only answers, from one address. */
    void connect(InetSocketAddress receiver, Reader answers) throws IOException {
        connect(null, receiver, answers);
    }

    /** The same from one local address, unless that is null. */
    void connect(InetAddress local, InetSocketAddress receiver, Reader answers) throws IOException {
        reader = answers;
        readInBatches(MOST_MERGED_DATAGRAMS * HeaderCodec.BYTES, 16);
        enableReceiveOffload();
        check(channel.connect(receiver, local == null ? null : new InetSocketAddress(local, 0)));
        connectedMtuBytes = routeMtuBytes();
    }

    /** Hands a connected socket to another flow. */
    void setReader(Reader answers) {
        reader = answers;
    }

    /** {@link #routeMtuBytes} as of when it was connected. */
    int connectedMtuBytes() {
        return connectedMtuBytes;
    }

    /** Makes this a receiver's socket. */
    void bind(InetSocketAddress address, Reader packets) throws IOException {
        reader = packets;
        if (address.getAddress().isAnyLocalAddress() && revealsIpv4Destinations()) {
            // Netty reports the destination only of datagrams that it reads one by one.
            channel.config().setOption(EpollChannelOption.IP_RECVORIGDSTADDR, true);
            readInBatches(LARGEST_DATAGRAM_BYTES, 1);
        } else {
            readInBatches(LARGEST_DATAGRAM_BYTES, 8);
            enableReceiveOffload();
        }
        check(channel.bind(address));
    }

    /** Whether a wildcard socket can tell which address an IPv4 datagram was sent to. None can for IPv6. */
    static boolean revealsIpv4Destinations() {
        return Epoll.isAvailable();
    }

    boolean forbidsFragments() {
        return forbidsFragments;
    }

    /** The MTU of the route that this socket was connected by, or {@link MtuOptions#UNKNOWN}. */
    int routeMtuBytes() {
        return MtuOptions.routeMtuBytes(channel, family);
    }

    /** Looks the route up again, with another socket, since this one may report the route that it began with. */
    int currentRouteMtuBytes() {
        try {
            UdpSocket fresh = new UdpSocket(loop, family);
            fresh.connect(channel.remoteAddress(), reader);
            int mtuBytes = fresh.routeMtuBytes();
            fresh.close();
            return Math.min(mtuBytes, routeMtuBytes());
        } catch (IOException noSocketOrRoute) {
            return routeMtuBytes();
        }
    }

    /** Segmentation offload that was refused for the packets' size may work with smaller ones. */
    void retryOffload() {
        offloadRefused = false;
    }

    InetSocketAddress localAddress() {
        return channel.localAddress();
    }

    /** Whether another socket that says the same may bind to this one's port. */
    void sharePort(boolean shared) {
        channel.config().setReuseAddress(shared);
    }

    /**
     * Sends a run of datagrams of one length. A socket that is far behind drops them, as a full queue would.
     *
     * @param offload whether to pass them to the kernel as one packet, for it to split
     */
    void send(ByteBuf run, int datagramBytes, InetSocketAddress to, int newDscp, boolean offload) {
        if (!channel.isActive() || !channel.isWritable()) {
            return;
        }
        if (newDscp != dscp) {
            dscp = newDscp;
            channel.config().setTrafficClass(newDscp << 2);
        }
        if (offload && !offloadRefused && run.readableBytes() > datagramBytes) {
            // The kernel refuses where a device has no checksum offload or too small an MTU.
            DatagramPacket packet = new SegmentedDatagramPacket(run.retainedSlice(), datagramBytes, to);
            offloadRefused = channel.writeAndFlush(packet).cause() != null;
            if (!offloadRefused) {
                return;
            }
        }
        while (run.isReadable()) {
            channel.write(new DatagramPacket(run.readRetainedSlice(datagramBytes), to))
                    .addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
        }
        channel.flush();
    }

    /** The latest error that the kernel reported, such as a closed port. None is fatal, since the cause may pass. */
    Optional<String> lastError() {
        return Optional.ofNullable(lastError).map(UdpSocket::describe);
    }

    void close() {
        channel.close().addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
    }

    private void readInBatches(int datagramBytes, int datagrams) {
        int bufferBytes = datagramBytes;
        if (Epoll.isAvailable() && datagrams > 1) {
            channel.config().setOption(EpollChannelOption.MAX_DATAGRAM_PAYLOAD_SIZE, datagramBytes);
            bufferBytes *= datagrams;
        }
        channel.config()
                .setRecvByteBufAllocator(new FixedRecvByteBufAllocator(bufferBytes).maxMessagesPerRead(READS_PER_TURN));
    }

    private boolean enableReceiveOffload() {
        try {
            return channel.config().setOption(EpollChannelOption.UDP_GRO, true);
        } catch (ChannelException beforeLinux5) {
            return false;
        }
    }

    /** On the loop's own thread, registering, binding and connecting a UDP socket all finish at once. */
    private void check(ChannelFuture done) throws IOException {
        if (!done.isSuccess()) {
            close();
            throw new IOException(describe(done.cause()), done.cause());
        }
    }

    /** Netty gives some errors no message, and starts others with the name of a system call. */
    private static String describe(Throwable problem) {
        if (problem instanceof NoRouteToHostException) {
            return "no route to that host";
        }
        if (problem instanceof PortUnreachableException) {
            return "nothing listens there";
        }
        return Objects.toString(problem.getMessage(), problem.toString())
                .replaceFirst("^\\w+\\(\\.*\\) failed[^:]*: ", "");
    }

    private final class Decoder extends SimpleChannelInboundHandler<DatagramPacket> {
        @Override
        protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
            loop.count(Counter.DATAGRAMS_RECEIVED);
            ByteBuffer bytes = packet.content().nioBuffer();
            Optional<Header> header = HeaderCodec.decode(bytes);
            if (header.isEmpty()) {
                loop.count(Counter.MALFORMED);
                return;
            }
            lastError = null;
            bytes.position(bytes.position() + HeaderCodec.BYTES);
            if (!reader.read(header.get(), bytes, packet.sender(), packet.recipient())) {
                loop.count(Counter.STRAY);
            }
        }

        @Override
        public void channelReadComplete(ChannelHandlerContext context) {
            reader.readComplete();
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable problem) {
            if (MtuOptions.isTooLarge(problem)) {
                reader.exceededMtu();
            } else if (problem instanceof IOException) {
                lastError = problem;
                if (problem instanceof PortUnreachableException) {
                    reader.portClosed();
                }
            } else {
                context.fireExceptionCaught(problem);
            }
        }
    }
}
