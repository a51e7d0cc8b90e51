package org.merp.transport.udp;

import io.netty.channel.ChannelException;
import io.netty.channel.ChannelOption;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.unix.Errors;
import io.netty.channel.unix.IntegerUnixChannelOption;
import java.net.NetworkInterface;
import java.net.SocketException;

/** The kernel's part in path MTU discovery. The numbers are Linux's, from ip(7) and ipv6(7). */
final class MtuOptions {
    static final int UNKNOWN = Integer.MAX_VALUE;

    private static final ChannelOption<Integer> IP_MTU_DISCOVER =
            new IntegerUnixChannelOption("IP_MTU_DISCOVER", 0, 10);
    private static final ChannelOption<Integer> IP_MTU = new IntegerUnixChannelOption("IP_MTU", 0, 14);
    private static final ChannelOption<Integer> IPV6_MTU_DISCOVER =
            new IntegerUnixChannelOption("IPV6_MTU_DISCOVER", 41, 23);
    private static final ChannelOption<Integer> IPV6_MTU = new IntegerUnixChannelOption("IPV6_MTU", 41, 24);
    private static final int PMTUDISC_DO = 2;
    private static final int EMSGSIZE = 90;

    private MtuOptions() {}

    /** Sets DF, and makes a send fail where the kernel would fragment it. Returns false where Java cannot do that. */
    static boolean forbidFragments(DatagramChannel channel, SocketProtocolFamily family) {
        if (!(channel instanceof EpollDatagramChannel)) {
            return false;
        }
        // An IPv6 socket may carry IPv4 too.
        return channel.config().setOption(IP_MTU_DISCOVER, PMTUDISC_DO)
                && (family == SocketProtocolFamily.INET || channel.config().setOption(IPV6_MTU_DISCOVER, PMTUDISC_DO));
    }

    /** The MTU of a connected socket's route, or without epoll that of its interface; else {@link #UNKNOWN}. */
    static int routeMtuBytes(DatagramChannel channel, SocketProtocolFamily family) {
        try {
            if (channel instanceof EpollDatagramChannel) {
                return channel.config().getOption(family == SocketProtocolFamily.INET ? IP_MTU : IPV6_MTU);
            }
            NetworkInterface device =
                    NetworkInterface.getByInetAddress(channel.localAddress().getAddress());
            return device == null || device.getMTU() <= 0 ? UNKNOWN : device.getMTU();
        } catch (ChannelException | SocketException routeIsGone) {
            return UNKNOWN;
        }
    }

    /** Whether an error says that a packet was too large, for this host's link or by a router's ICMP message. */
    static boolean isTooLarge(Throwable problem) {
        return problem instanceof Errors.NativeIoException
                && ((Errors.NativeIoException) problem).expectedErr() == -EMSGSIZE;
    }
}
