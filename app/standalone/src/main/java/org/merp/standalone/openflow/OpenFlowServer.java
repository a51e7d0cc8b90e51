package org.merp.standalone.openflow;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.timeout.IdleStateHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import org.merp.control.device.SwitchEvents;

/** The OpenFlow 1.3 adapter: accepts switches' connections and presents each to the control loop. */
public final class OpenFlowServer implements AutoCloseable {
    private static final int MAX_UNSENT_BYTES = 32 << 20;

    private final EventLoopGroup thread;
    private final InetSocketAddress address;

    private OpenFlowServer(EventLoopGroup thread, InetSocketAddress address) {
        this.thread = thread;
        this.address = address;
    }

    public static OpenFlowServer listen(InetSocketAddress address, SwitchEvents events) throws IOException {
        JitWarmUp.run();
        EventLoopGroup thread = new MultiThreadIoEventLoopGroup(
                1, new DefaultThreadFactory("merp-openflow"), NioIoHandler.newFactory());
        ChannelFuture bound = new ServerBootstrap()
                .group(thread)
                .channel(NioServerSocketChannel.class)
                .option(ChannelOption.SO_REUSEADDR, true)
                .childOption(ChannelOption.TCP_NODELAY, true)
                .childOption(ChannelOption.WRITE_BUFFER_WATER_MARK, new WriteBufferWaterMark(0, MAX_UNSENT_BYTES))
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        channel.pipeline()
                                .addLast(
                                        new IdleStateHandler(OpenFlowSession.IDLE_SECONDS, 0, 0),
                                        new OpenFlowCodec(),
                                        new OpenFlowSession(events));
                    }
                })
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            stop(thread);
            throw new IOException(bound.cause().getMessage(), bound.cause());
        }
        return new OpenFlowServer(thread, (InetSocketAddress) bound.channel().localAddress());
    }

    /** With the port that was chosen, if 0 was asked for. */
    public InetSocketAddress address() {
        return address;
    }

    @Override
    public void close() {
        stop(thread);
    }

    private static void stop(EventLoopGroup thread) {
        thread.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}
