package org.merp.linuxswitch;

import io.grpc.netty.NettyServerBuilder;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.netty.channel.unix.DomainSocketAddress;
import java.util.List;
import java.util.stream.Stream;
import org.merp.linux.NetworkDevice;
import org.merp.linuxswitch.kernel.LinkQueues;
import org.merp.linuxswitch.kernel.LinuxSwitch;
import org.merp.linuxswitch.kernel.PortSpec;
import org.merp.linuxswitch.kernel.SwitchSettings;
import org.merp.linuxswitch.server.P4RuntimeService;

/**
 * The kernel's switch for the packet tests, on a Unix socket. Arguments: SOCKET PACKET_CLOCK --interface=PORT@NAME...
 */
public final class SwitchOnWires {
    private SwitchOnWires() {}

    public static void main(String[] args) throws Exception {
        LinkQueues queues = new LinkQueues(10_000_000_000L, 1000, 0.5);
        List<PortSpec> ports = Stream.of(args)
                .filter(argument -> argument.startsWith("--interface="))
                .map(argument -> argument.split("[=@]"))
                .map(words -> new PortSpec(
                        Integer.parseInt(words[1]),
                        NetworkDevice.named(words[2]).orElseThrow(),
                        queues))
                .toList();
        LinuxSwitch device = LinuxSwitch.prepare(1, ports);
        device.program.settings().set(SwitchSettings.Word.PACKET_CLOCK, Boolean.parseBoolean(args[1]) ? 1 : 0);
        P4RuntimeService service = new P4RuntimeService(List.of(device));
        device.start();
        EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, EpollIoHandler.newFactory());
        NettyServerBuilder.forAddress(new DomainSocketAddress(args[0]))
                .channelType(EpollServerDomainSocketChannel.class)
                .bossEventLoopGroup(loop)
                .workerEventLoopGroup(loop)
                .directExecutor()
                .addService(service)
                .build()
                .start()
                .awaitTermination();
    }
}
