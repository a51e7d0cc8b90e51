package org.merp.proxy;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.io.IOException;

/** Passes bytes between two sides as they are, each direction with its own end, until both have ended. */
@SuppressWarnings("FutureReturnValueIgnored") // A side that is being closed has nobody left to tell.
final class Tunnel {
    private final ProxyLog log;
    private int openDirections = 2;
    private boolean broken;

    Tunnel(ProxyLog log) {
        this.log = log;
    }

    /** The handler for one side. */
    ChannelInboundHandlerAdapter towards(Channel other) {
        return new ChannelInboundHandlerAdapter() {
            private boolean ended;

            @Override
            public void channelRead(ChannelHandlerContext context, Object bytes) {
                Sides.write(other, bytes);
                context.channel().config().setAutoRead(other.isWritable());
            }

            @Override
            public void channelReadComplete(ChannelHandlerContext context) {
                other.flush();
            }

            @Override
            public void channelWritabilityChanged(ChannelHandlerContext context) {
                other.config().setAutoRead(context.channel().isWritable());
            }

            @Override
            public void userEventTriggered(ChannelHandlerContext context, Object event) {
                if (event instanceof ChannelInputShutdownEvent && !ended) {
                    ended = true;
                    Sides.finishOutput(other, () -> {
                        if (--openDirections == 0) {
                            context.close();
                            other.close();
                        }
                    });
                }
            }

            @Override
            public void channelInactive(ChannelHandlerContext context) {
                if (!ended) {
                    exceptionCaught(context, new IOException("the connection was closed"));
                }
            }

            @Override
            public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                if (!broken && openDirections > 0) {
                    broken = true;
                    log.count(ProxyCounter.BROKEN);
                    Sides.abort(other, String.valueOf(cause.getMessage()));
                    Sides.abort(context.channel(), String.valueOf(cause.getMessage()));
                }
            }
        };
    }
}
