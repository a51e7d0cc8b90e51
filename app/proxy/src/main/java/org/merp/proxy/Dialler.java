package org.merp.proxy;

import com.google.common.net.HostAndPort;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;

/** Makes the onward side of a connection. It runs on the endpoint's thread, and so do the actions on its result. */
interface Dialler {
    /**
     * The side reads nothing until it is told to. A {@link ConduitChannel} leads to a peer, and any other to the
     * server.
     */
    CompletableFuture<Channel> dial(HostAndPort target);

    static CompletableFuture<Channel> tcp(EventLoop loop, InetSocketAddress server) {
        CompletableFuture<Channel> side = new CompletableFuture<>();
        new Bootstrap()
                .group(loop)
                .channelFactory(() -> Epoll.isAvailable() ? new EpollSocketChannel() : new NioSocketChannel())
                .option(ChannelOption.AUTO_READ, false)
                .option(ChannelOption.ALLOW_HALF_CLOSURE, true)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, 10_000)
                .handler(new ChannelInboundHandlerAdapter())
                .connect(server)
                .addListener((ChannelFutureListener) connected -> {
                    if (connected.isSuccess()) {
                        side.complete(connected.channel());
                    } else {
                        side.completeExceptionally(connected.cause());
                    }
                });
        return side;
    }
}
