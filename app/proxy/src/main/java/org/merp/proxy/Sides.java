package org.merp.proxy;

import io.netty.buffer.Unpooled;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;
import io.netty.channel.socket.SocketChannel;
import io.netty.util.ReferenceCountUtil;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** What the proxy does to either side of a connection, be that TCP or a stream. */
@SuppressWarnings("FutureReturnValueIgnored") // A failure comes to the side's handler.
final class Sides {
    private static final WriteBufferWaterMark BUFFER = new WriteBufferWaterMark(64 << 10, 256 << 10);
    private static final long LINGER_SECONDS = 2;

    private Sides() {}

    /** Until its output is ended in order, a socket resets when it is closed: by an error, or as the proxy dies. */
    static void prepare(Channel side) {
        setResets(side, true);
        side.config().setWriteBufferWaterMark(BUFFER);
        if (side instanceof SocketChannel socket) {
            socket.config()
                    .setAllowHalfClosure(true)
                    .setTcpNoDelay(true)
                    .setRecvByteBufAllocator(
                            new AdaptiveRecvByteBufAllocator(2048, 16 << 10, 256 << 10).maxMessagesPerRead(4));
        }
    }

    static void write(Channel side, Object message) {
        side.write(message).addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
    }

    /** Has a stream send the next bytes as one flow. */
    static void expect(Channel side, long sizeBytes, Duration deadline) {
        if (side instanceof ConduitChannel && sizeBytes > 0) {
            write(side, new ConduitChannel.Body(sizeBytes, deadline));
        }
    }

    /** Ends the output after what has been written, and then does something. */
    static void finishOutput(Channel side, Runnable then) {
        if (side instanceof DuplexChannel socket) {
            flushed(side).addListener(written -> {
                setResets(side, false);
                socket.shutdownOutput().addListener(shut -> then.run());
            });
        } else {
            side.writeAndFlush(ConduitChannel.END).addListener(written -> then.run());
        }
    }

    /**
     * Closes it after what has been written. Bytes that a socket has yet to read would turn that into a reset, which
     * may overtake them, so it is given a moment to be closed from the other side.
     */
    static void close(Channel side) {
        if (side instanceof DuplexChannel socket && !socket.isInputShutdown()) {
            side.pipeline().addFirst(new Discarder());
            side.config().setAutoRead(true);
            finishOutput(side, () -> side.eventLoop().schedule(() -> side.close(), LINGER_SECONDS, TimeUnit.SECONDS));
        } else {
            flushed(side).addListener(written -> closeNow(side));
        }
    }

    /** Closes it so that the other side sees an error, and never an end. */
    static void abort(Channel side, String reason) {
        if (side instanceof ConduitChannel stream) {
            stream.reset(reason);
        }
        setResets(side, true);
        side.close();
    }

    /** Closes one in order that has nothing left to write. */
    static void closeNow(Channel side) {
        setResets(side, false);
        side.close();
    }

    private static void setResets(Channel side, boolean resets) {
        if (side instanceof SocketChannel socket && side.isOpen()) {
            socket.config().setSoLinger(resets ? 0 : -1);
        }
    }

    /** Past any codec, which would refuse bytes between two messages. */
    private static ChannelFuture flushed(Channel side) {
        ChannelHandlerContext first = side.pipeline().firstContext();
        return first == null ? side.writeAndFlush(Unpooled.EMPTY_BUFFER) : first.writeAndFlush(Unpooled.EMPTY_BUFFER);
    }

    private static final class Discarder extends ChannelInboundHandlerAdapter {
        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            ReferenceCountUtil.release(message);
        }

        @Override
        public void userEventTriggered(ChannelHandlerContext context, Object event) {
            if (event instanceof ChannelInputShutdownEvent) {
                context.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(written -> closeNow(context.channel()));
            }
        }
    }
}
